//! Shell completions and man pages, made from the commands' own descriptions.

use std::path::Path;

use super::{Ending, terminal};
use crate::error::{Error, Result};
use crate::io::atomic;

pub fn completions(mut parser: clap::Command, shell: clap_complete::Shell) -> Result<Ending> {
    // Written straight to a closed pipe, the generator would panic.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut parser, "porowave", &mut script);
    terminal::print_with(|out| out.write_all(&script))
}

/// One page for the program and one for each command.
pub fn pages(parser: clap::Command, folder: &Path) -> Result<Ending> {
    atomic::create_folder(folder)?;
    clap_mangen::generate_to(parser, folder).map_err(Error::writing(folder))?;
    Ok(Ending::Done)
}
