//! A browser says only later whether it has accepted a pipeline. Native back ends say so at once, and need none of this.

use super::super::{device::context::Context, wgpu};
use crate::{Result, kernel::Kernel};

/// What has become of a pipeline, as far as that is known.
#[derive(Clone, Debug)]
pub struct CompileResult {
    #[cfg(target_family = "wasm")]
    refusal: browser::Pending,
}

impl CompileResult {
    /// Runs `compile`, which makes a pipeline of the module that it is given.
    pub fn on<T>(
        context: &Context,
        label: &str,
        text: &str,
        compile: impl FnOnce(&wgpu::ShaderModule) -> T,
    ) -> (T, Self) {
        #[cfg(target_family = "wasm")]
        let scopes = [wgpu::ErrorFilter::Validation, wgpu::ErrorFilter::Internal]
            .map(|kind| context.device.push_error_scope(kind));
        let module = context.module(label, text);
        let compiled = compile(&module);
        let result = Self {
            #[cfg(target_family = "wasm")]
            refusal: browser::listen(scopes, &module),
        };
        (compiled, result)
    }

    /// Fails if the browser has refused the kernel by now.
    #[cfg_attr(not(target_family = "wasm"), expect(unused_variables))]
    pub fn so_far(&self, kernel: &Kernel) -> Result<()> {
        #[cfg(target_family = "wasm")]
        if let Some(Some(refusal)) = futures_util::FutureExt::now_or_never(self.refusal.clone()) {
            return Err(refusal.of(kernel));
        }
        Ok(())
    }

    pub async fn known(self) {
        #[cfg(target_family = "wasm")]
        self.refusal.await;
    }
}

#[cfg(target_family = "wasm")]
mod browser {
    use std::pin::Pin;

    use futures_util::future::{FutureExt, Shared};

    use super::{super::super::device::failure::failed, Kernel, wgpu};
    use crate::Error;

    pub trait Answer: Future<Output = Option<Refusal>> + wgpu::WasmNotSend {}
    impl<T: Future<Output = Option<Refusal>> + wgpu::WasmNotSend> Answer for T {}

    pub type Pending = Shared<Pin<Box<dyn Answer>>>;

    #[derive(Clone, Debug)]
    pub struct Refusal {
        /// Each with its offset in the kernel's text. The first is the error, and the rest are notes on it.
        messages: Vec<(String, Option<usize>)>,
    }

    /// Everything is asked for now, so that one poll is enough once the browser has answered.
    pub fn listen([validation, internal]: [wgpu::ErrorScopeGuard; 2], module: &wgpu::ShaderModule) -> Pending {
        let info = module.get_compilation_info();
        let internal = internal.pop();
        let validation = validation.pop();
        let answer: Pin<Box<dyn Answer>> = Box::pin(async {
            let error = validation.await.or(internal.await)?;
            let from_error = info
                .await
                .messages
                .into_iter()
                .skip_while(|one| one.message_type != wgpu::CompilationMessageType::Error);
            let placed = from_error.map(|one| (one.message, one.location.map(|place| place.offset as usize)));
            Some(Refusal { messages: placed.chain([(error.to_string(), None)]).collect() })
        });
        answer.shared()
    }

    impl Refusal {
        pub fn of(&self, kernel: &Kernel) -> Error {
            let message = &self.messages[0].0;
            let placed = self.messages.iter().find_map(|&(_, offset)| kernel.mistake_at(offset?, message));
            placed.unwrap_or_else(|| failed(message))
        }
    }
}
