//! What the plugin logs, in all of the tests' apps.

use std::{
    io::{self, Write},
    sync::{Mutex, Once},
};

use bevy::log::{Level, tracing_subscriber};

static TEXT: Mutex<String> = Mutex::new(String::new());

struct Recorder;

impl Write for Recorder {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let text = String::from_utf8_lossy(bytes);
        eprint!("{text}");
        TEXT.lock().unwrap().push_str(&text);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn record() {
    static START: Once = Once::new();
    START.call_once(|| {
        tracing_subscriber::fmt().with_max_level(Level::WARN).with_ansi(false).with_writer(|| Recorder).init()
    });
}

/// The plugin's errors with this in them. Tests run side by side, so each has its own names.
pub fn errors_about(name: &str) -> Vec<String> {
    let is_wanted = |line: &&str| line.contains("ERROR bevy_texelkit") && line.contains(name);
    TEXT.lock().unwrap().lines().filter(is_wanted).map(String::from).collect()
}

#[track_caller]
pub fn assert_one_error(name: &str, cause: &str) {
    let errors = errors_about(name);
    assert!(matches!(errors.as_slice(), [error] if error.contains(cause)), "{errors:#?}");
}
