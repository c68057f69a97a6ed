//! Paints a glazed vase. Each stroke of the mouse is a list of dabs on the vase's texture, on the GPU.
//!
//! The left button paints and the right one turns the vase; 1 to 4 choose the ink, Z undoes, Y redoes
//! and C clears.
//! `--headless OUT.png` saves a scripted frame instead of opening a window.

mod brush;
mod headless;
mod mouse;
mod pattern;
mod scene;
#[cfg(test)]
mod tests;
mod vase;

use bevy::prelude::*;
use bevy_texelkit::TexelkitPlugin;

fn main() -> Result<AppExit> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.as_slice() {
        [] => Ok(windowed().run()),
        [flag, path] if flag == "--headless" => {
            let frame = headless::Studio::new().frame()?;
            frame.try_into_dynamic()?.to_rgb8().save(path)?;
            Ok(AppExit::Success)
        }
        _ => {
            eprintln!("usage: paint [--headless OUT.png]");
            Ok(AppExit::from_code(2))
        }
    }
}

fn windowed() -> App {
    let title = "Left button: paint. Right button: turn. 1 to 4: ink. Z: undo. Y: redo. C: clear.".into();
    let window = Window { title, resolution: scene::SIZE.into(), ..default() };
    let mut app = App::new();
    app.add_plugins((DefaultPlugins.set(WindowPlugin { primary_window: Some(window), ..default() }), TexelkitPlugin))
        .init_resource::<mouse::Ink>()
        .add_systems(Startup, scene::spawn)
        .add_systems(Update, (mouse::obey_keys, mouse::turn, mouse::paint).chain());
    app
}
