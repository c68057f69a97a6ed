//! The mouse and the keys.

use bevy::{prelude::*, window::WindowEvent};

use crate::{
    brush::{Brush, COBALT, CORAL, JADE, OCHRE},
    scene::Vase,
    vase,
};

const RADIUS: f32 = 0.03;
const RADIANS_PER_PIXEL: f32 = 0.008;

#[derive(Resource)]
pub struct Ink(Color);

impl Default for Ink {
    fn default() -> Self {
        Self(COBALT)
    }
}

pub fn obey_keys(keys: Res<ButtonInput<KeyCode>>, mut ink: ResMut<Ink>, mut brush: Brush) {
    for key in keys.get_just_pressed() {
        match key {
            KeyCode::Digit1 => ink.0 = COBALT,
            KeyCode::Digit2 => ink.0 = CORAL,
            KeyCode::Digit3 => ink.0 = OCHRE,
            KeyCode::Digit4 => ink.0 = JADE,
            KeyCode::KeyZ => brush.undo(),
            KeyCode::KeyY => brush.redo(),
            KeyCode::KeyC => brush.clear(),
            _ => {}
        }
    }
}

pub fn turn(
    mut events: MessageReader<WindowEvent>,
    mut is_down: Local<bool>,
    mut vase: Single<&mut Transform, With<Vase>>,
) {
    for event in events.read() {
        match event {
            WindowEvent::MouseButtonInput(input) if input.button == MouseButton::Right => {
                *is_down = input.state.is_pressed()
            }
            WindowEvent::CursorMoved(CursorMoved { delta: Some(delta), .. }) if *is_down => {
                vase.rotate_y(delta.x * RADIANS_PER_PIXEL)
            }
            _ => {}
        }
    }
}

#[derive(Default)]
pub struct Pointer {
    cursor: Vec2,
    is_down: bool,
    /// Where the stroke has got to.
    painted: Option<Vec2>,
}

/// Follows every event in order, so that a stroke keeps its shape however slow the frame is.
pub fn paint(
    mut events: MessageReader<WindowEvent>,
    mut pointer: Local<Pointer>,
    camera: Single<(&Camera, &GlobalTransform)>,
    vase: Single<&GlobalTransform, With<Vase>>,
    ink: Res<Ink>,
    mut brush: Brush,
) -> Result {
    for event in events.read() {
        match event {
            WindowEvent::CursorMoved(moved) => pointer.cursor = moved.position,
            WindowEvent::MouseButtonInput(input) if input.button == MouseButton::Left => {
                pointer.is_down = input.state.is_pressed();
            }
            _ => continue,
        }
        let place = pointer.is_down.then(|| place_under(pointer.cursor, *camera, *vase)).flatten();
        if let Some(place) = place {
            brush.line(ink.0, [pointer.painted.unwrap_or(place), place], [RADIUS; 2]);
            brush.paint(pointer.painted.is_some())?;
        }
        pointer.painted = place;
    }
    Ok(())
}

pub fn place_under(cursor: Vec2, (camera, eye): (&Camera, &GlobalTransform), vase: &GlobalTransform) -> Option<Vec2> {
    let ray = camera.viewport_to_world(eye, cursor).ok()?;
    let to_vase = vase.affine().inverse();
    vase::hit(to_vase.transform_point3(ray.origin), to_vase.transform_vector3(*ray.direction))
}
