//! From flags to working objects. Flags override what a file says.

mod palette;
mod scene;
mod source;

use fernery::Renderer;

pub use palette::is_palette_file;
pub use scene::{apply, apply_samples};
pub use source::{Source, file_stem, is_same_file};

use crate::flags::{HardwareFlags, MachineFlags};

impl HardwareFlags {
    pub fn renderer(&self) -> Renderer {
        let renderer = Renderer::new();
        let backend = self.simd.unwrap_or(renderer.backend());
        let memory = self.memory.unwrap_or(renderer.memory());
        renderer.with_backend(backend).with_memory(memory)
    }
}

impl MachineFlags {
    pub fn renderer(&self) -> Renderer {
        let renderer = self.hardware.renderer();
        let threads = self.threads.map_or(renderer.threads(), |threads| threads as usize);
        renderer.with_threads(threads)
    }
}
