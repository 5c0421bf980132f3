//! Setting Cranelift up, and owning the code that it makes.

use std::sync::OnceLock;

use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

use super::emit;
use super::types::{Ty, Types};

/// One compiled version of a function. Dropping it frees the code.
pub struct Code {
    module: Option<JITModule>,
    pub address: usize,
}

fn host() -> Option<OwnedTargetIsa> {
    static HOST: OnceLock<Option<OwnedTargetIsa>> = OnceLock::new();
    let describe = || {
        let mut flags = settings::builder();
        let verify = if cfg!(debug_assertions) { "true" } else { "false" };
        // Code reaches helpers and other code by absolute address, so it may lie anywhere in memory.
        for (name, value) in [
            ("opt_level", "speed"),
            ("is_pic", "false"),
            ("use_colocated_libcalls", "false"),
            ("enable_verifier", verify),
            ("unwind_info", "false"),
        ] {
            flags.set(name, value).ok()?;
        }
        cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()
    };
    HOST.get_or_init(describe).clone()
}

impl Code {
    /// `None` where Cranelift has no back end, or the system refuses executable memory.
    pub fn compile(types: &Types, entry: usize, at_entry: &[Ty], version: usize) -> Option<Code> {
        let isa = host()?;
        let mut code = Code {
            module: Some(JITModule::new(JITBuilder::with_isa(isa.clone(), default_libcall_names()))),
            address: 0,
        };
        let module = code.module.as_mut()?;
        let (mut context, mut scratch) = (module.make_context(), FunctionBuilderContext::new());
        context.func.signature = emit::signature(isa.default_call_conv(), 3);
        let id = module.declare_anonymous_function(&context.func.signature).ok()?;
        let mut builder = FunctionBuilder::new(&mut context.func, &mut scratch);
        emit::function(&mut builder, types, entry, at_entry, version)?;
        builder.finalize(isa.frontend_config());
        let defined = module.define_function(id, &mut context);
        debug_assert!(defined.is_ok(), "{defined:?}");
        defined.ok()?;
        module.finalize_definitions().ok()?;
        code.address = module.get_finalized_function(id).expose_provenance();
        Some(code)
    }
}

impl Drop for Code {
    fn drop(&mut self) {
        if let Some(module) = self.module.take() {
            // SAFETY: code lives in its function's profile, and whoever runs a function keeps it alive.
            unsafe { module.free_memory() };
        }
    }
}
