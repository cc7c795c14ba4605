//! MP4 movies, which the program ffmpeg encodes.

use std::io::{Read, Seek, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::error::{Error, Result};
use crate::render::output::movie::{FRAME_TIME, LAST_FRAME_TIME};
use crate::render::scene::Image;

pub const NO_ENCODER: &str =
    "an MP4 needs the program ffmpeg, which was not found; install it, or write an animated PNG (.apng)";

#[cfg(not(windows))]
fn ffmpeg() -> Command {
    Command::new("ffmpeg")
}

/// Started from a windowed program, it would open a console of its own.
#[cfg(windows)]
fn ffmpeg() -> Command {
    let mut command = Command::new("ffmpeg");
    std::os::windows::process::CommandExt::creation_flags(
        &mut command,
        windows_sys::Win32::System::Threading::CREATE_NO_WINDOW,
    );
    command
}

pub fn is_available() -> bool {
    ffmpeg().arg("-version").stdin(Stdio::null()).output().is_ok_and(|output| output.status.success())
}

pub fn write(path: &Path, [width, height]: [usize; 2], mut frames: impl Iterator<Item = Result<Image>>) -> Result<()> {
    let failed = |cause: &dyn std::fmt::Display| Error::Failed(format!("ffmpeg could not write the movie: {cause}"));
    // Players want even sides, halved colours and a named colour space.
    let filters = format!(
        "tpad=stop_mode=clone:stop={},pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white,scale=out_color_matrix=bt709,format=yuv420p",
        LAST_FRAME_TIME / FRAME_TIME
    );
    let options = format!(
        "-v error -y -f rawvideo -pix_fmt rgba -s {width}x{height} -r 100/{FRAME_TIME} -i - -vf {filters} -r 25 \
         -colorspace bt709 -color_primaries bt709 -color_trc bt709 -crf 14 -movflags +faststart -f mp4"
    );
    // With this prefix no name is taken for an option or an address.
    let mut target = std::ffi::OsString::from("file:");
    target.push(path);
    let mut log = tempfile::tempfile().map_err(|error| failed(&error))?;
    let mut command = ffmpeg();
    command.args(options.split_whitespace()).arg(target).stdin(Stdio::piped()).stdout(Stdio::null());
    let mut child = command.stderr(log.try_clone().map_err(|error| failed(&error))?).spawn().map_err(|error| {
        if error.kind() == std::io::ErrorKind::NotFound { Error::input(NO_ENCODER) } else { failed(&error) }
    })?;
    let fed = child.stdin.take().map_or(Ok(()), |mut pipe| {
        frames.try_for_each(|frame| pipe.write_all(frame?.pixels.as_flattened()).map_err(|error| failed(&error)))
    });
    let status = child.wait().map_err(|error| failed(&error))?;
    if status.success() || matches!(fed, Err(Error::Interrupted)) {
        return fed;
    }
    let mut said = String::new();
    log.rewind().and_then(|()| log.read_to_string(&mut said)).map_err(|error| failed(&error))?;
    Err(failed(&said.lines().next().map_or(status.to_string(), str::to_owned)))
}
