//! Undo and redo.

use texelkit::gpu;
use values::Result;
use wasm_bindgen::prelude::*;

use crate::{Editor, operations::OnGpu, texture::Texture};

#[wasm_bindgen]
pub struct History {
    owner: Editor,
    steps: gpu::History,
}

#[wasm_bindgen]
impl History {
    #[wasm_bindgen(constructor)]
    pub fn new(editor: &Editor, texture: &Texture, budget: f64) -> Self {
        Self { owner: editor.clone(), steps: gpu::History::new(&texture.0, budget as u64).with_prompt_release() }
    }

    pub fn edit(&mut self, ops: &JsValue, options: &JsValue, amends: bool) -> Result<()> {
        let (edit, record) =
            (values::edit(&OnGpu, ops, options)?, if amends { gpu::History::amend } else { gpu::History::edit });
        self.owner.submit(|editor, encoder| record(&mut self.steps, editor, encoder, &edit))
    }

    pub fn undo(&mut self) -> Result<bool> {
        Ok(self.owner.submit(|editor, encoder| self.steps.undo(editor, encoder))?.is_some())
    }

    pub fn redo(&mut self) -> Result<bool> {
        Ok(self.owner.submit(|editor, encoder| self.steps.redo(editor, encoder))?.is_some())
    }

    pub fn undoable(&self) -> usize {
        self.steps.undoable()
    }

    pub fn redoable(&self) -> usize {
        self.steps.redoable()
    }

    pub fn bytes(&self) -> f64 {
        self.steps.bytes() as f64
    }
}
