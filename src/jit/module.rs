//! Setting Cranelift up, and owning the code that it makes.

use std::mem::ManuallyDrop;
use std::sync::OnceLock;

use cranelift_codegen::ir::{FuncRef, Signature};
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

use super::emit;
use super::types::Types;
use super::versions::Start;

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
    pub fn compile(types: &Types, start: &Start) -> Option<Code> {
        let signature = emit::signature(host()?.default_call_conv(), 3);
        let gate = gate()?;
        Code::build(signature, |builder, itself| emit::function(builder, types, start, itself, gate))
    }

    fn build(signature: Signature, fill: impl FnOnce(&mut FunctionBuilder, FuncRef) -> Option<()>) -> Option<Code> {
        let isa = host()?;
        let mut code = Code {
            module: Some(JITModule::new(JITBuilder::with_isa(isa.clone(), default_libcall_names()))),
            address: 0,
        };
        let module = code.module.as_mut()?;
        let (mut context, mut scratch) = (module.make_context(), FunctionBuilderContext::new());
        let id = module.declare_anonymous_function(&signature).ok()?;
        context.func.signature = signature;
        let itself = module.declare_func_in_func(id, &mut context.func);
        let mut builder = FunctionBuilder::new(&mut context.func, &mut scratch);
        fill(&mut builder, itself)?;
        builder.finalize(isa.frontend_config());
        let defined = module.define_function(id, &mut context);
        debug_assert!(defined.is_ok(), "{defined:?}");
        defined.ok()?;
        module.finalize_definitions().ok()?;
        code.address = module.get_finalized_function(id).expose_provenance();
        Some(code)
    }
}

/// The address of the one piece of code through which all versions reach the general routine.
fn gate() -> Option<usize> {
    static GATE: OnceLock<Option<usize>> = OnceLock::new();
    *GATE.get_or_init(|| {
        let convention = host()?.default_call_conv();
        Code::build(emit::gate_signature(), |builder, _| emit::gate(builder, convention))
            .map(|code| ManuallyDrop::new(code).address)
    })
}

impl Drop for Code {
    fn drop(&mut self) {
        if let Some(module) = self.module.take() {
            // SAFETY: code lives in its function's profile, and whoever runs a function keeps it alive.
            unsafe { module.free_memory() };
        }
    }
}
