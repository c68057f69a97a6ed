//! The public name of a texture's route. `crate::commands::route` chooses it.

use crate::commands::route;

/// How edits reach a texture's texels. Every route gives the same values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Route {
    /// Through an R32Uint storage view of the texture's own memory. Nothing is copied.
    ///
    /// [`Editor::raw_view`](super::super::Editor::raw_view) still belongs inside `with_raw`, which on DX12 may have to copy.
    Alias,
    /// Through a scratch buffer: into it by sampling or a copy, and out of it by a copy or write-only storage. This
    /// works on every back end.
    Portable,
    /// Through a read-write storage view in the texture's own format. Nothing is copied.
    Storage,
    /// Into the scratch buffer as on [`Portable`](Self::Portable), and out of it by a render pass.
    Render,
}

impl Route {
    pub(super) fn of(route: route::Route) -> Self {
        match route {
            route::Route::Alias => Self::Alias,
            route::Route::Portable => Self::Portable,
            route::Route::Storage => Self::Storage,
            route::Route::Render => Self::Render,
        }
    }
}
