//! The `porowave` program.

// The factorisation takes and returns many large blocks, which system allocators hand back to the kernel each time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    #[cfg(windows)]
    join_terminal();
    porowave::main()
}

/// The packaged `porowave.exe` is marked as a windowed program, which has no console unless it asks for its parent's.
#[cfg(windows)]
fn join_terminal() {
    use windows_sys::Win32::System::Console::{ATTACH_PARENT_PROCESS, AttachConsole};
    if std::env::args_os().len() > 1 {
        // SAFETY: It takes no pointer. It fails without effect if there is a console already, or none to join.
        unsafe { AttachConsole(ATTACH_PARENT_PROCESS) };
    }
}
