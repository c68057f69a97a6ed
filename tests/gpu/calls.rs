//! What wgpu is asked to do, from its own log of API calls, and what texelkit logs.

use std::{cell::RefCell, sync::Once};

thread_local!(static CALLS: RefCell<Option<Vec<String>>> = const { RefCell::new(None) });

struct Recorder;

impl log::Log for Recorder {
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        metadata.target().starts_with("wgpu_core") || metadata.target() == "texelkit"
    }

    fn log(&self, record: &log::Record) {
        if self.enabled(record.metadata()) {
            let _ = CALLS.try_with(|calls| {
                calls.borrow_mut().iter_mut().for_each(|calls| calls.push(record.args().to_string()))
            });
        }
    }

    fn flush(&self) {}
}

pub struct Calls(Vec<String>);

impl Calls {
    pub fn during(work: impl FnOnce()) -> Self {
        static INSTALL: Once = Once::new();
        INSTALL.call_once(|| log::set_logger(&Recorder).map(|()| log::set_max_level(log::LevelFilter::Trace)).unwrap());
        CALLS.set(Some(Vec::new()));
        work();
        Self(CALLS.take().unwrap())
    }

    /// A dispatch of no workgroups does not count.
    pub fn count(&self, name: &str) -> usize {
        self.0.iter().filter(|call| call.starts_with(name) && !call.ends_with(" [0, 0, 0]")).count()
    }
}
