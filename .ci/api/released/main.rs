//! Every use that a program could make of the last release. It passes by compiling.

#[allow(warnings, clippy::all, reason = "it is generated, and nothing calls it")]
mod uses {
    include!("uses.rs");
}

/// A type that a signature hides still shows its auto traits, which rustdoc does not list.
#[expect(dead_code)]
fn hidden_types_cross_threads(image: &texelkit::Image) {
    fn is_send(_: impl Send) {}
    is_send(image.texels());
    is_send(texelkit::io::Encoding::all());
    macro_rules! preparing_is_send {
        ($($gpu:ident),*) => {$(
            let _ = |editor: &texelkit::$gpu::Editor, texture, edit| is_send(editor.prepare_async(texture, texture, edit));
        )*};
    }
    preparing_is_send!(gpu, gpu29, gpu30);
}

fn main() {}
