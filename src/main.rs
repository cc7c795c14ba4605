//! The `porowave` program.

// The factorisation takes and returns many large blocks, which system allocators hand back to the kernel each time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    porowave::main()
}
