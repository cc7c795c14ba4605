//! MP4 movies, which the program ffmpeg encodes.

use std::io::{Read, Seek, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::error::{Error, Result};
use crate::render::output::movie::{FRAME_TIME, LAST_FRAME_TIME};
use crate::render::scene::Image;

const NO_FFMPEG: &str =
    "an MP4 needs the program ffmpeg, which was not found; install it, or write an animated PNG (.apng)";
const NO_CODEC: &str = "an MP4 needs the codec H.264, and this ffmpeg has neither libx264 nor libopenh264; install one \
                        that has, or write an animated PNG (.apng)";
/// An application that is started from the Finder has neither Homebrew's folders nor that of MacPorts on its path.
const PROGRAMS: &[&str] = match cfg!(target_os = "macos") {
    true => &["ffmpeg", "/opt/homebrew/bin/ffmpeg", "/usr/local/bin/ffmpeg", "/opt/local/bin/ffmpeg"],
    false => &["ffmpeg"],
};
/// The encoders of H.264, the best first, each with its option for sharp lettering.
const CODECS: [(&str, &str); 3] =
    [("libx264", "-crf 14"), ("libopenh264", "-b:v 20M"), ("h264_videotoolbox", "-b:v 20M")];

#[cfg(not(windows))]
fn command(program: &str) -> Command {
    Command::new(program)
}

/// Started from a windowed program, it would open a console of its own.
#[cfg(windows)]
fn command(program: &str) -> Command {
    let mut command = Command::new(program);
    std::os::windows::process::CommandExt::creation_flags(
        &mut command,
        windows_sys::Win32::System::Threading::CREATE_NO_WINDOW,
    );
    command
}

/// A program, and the options that choose its codec. The error says what is lacking.
pub fn encoder() -> Result<(&'static str, String), &'static str> {
    let mut lack = NO_FFMPEG;
    for program in PROGRAMS {
        let Ok(listed) = command(program).args(["-hide_banner", "-encoders"]).stdin(Stdio::null()).output() else {
            continue;
        };
        let listed = String::from_utf8_lossy(&listed.stdout);
        let has = |codec: &str| listed.lines().any(|line| line.split_whitespace().nth(1) == Some(codec));
        match CODECS.into_iter().find(|(codec, _)| has(codec)) {
            Some((codec, quality)) => return Ok((program, format!("-c:v {codec} {quality}"))),
            None => lack = NO_CODEC,
        }
    }
    Err(lack)
}

pub fn write(path: &Path, [width, height]: [usize; 2], mut frames: impl Iterator<Item = Result<Image>>) -> Result<()> {
    let (program, codec) = encoder().map_err(Error::input)?;
    let failed = |cause: &dyn std::fmt::Display| Error::Failed(format!("ffmpeg could not write the movie: {cause}"));
    // Players want even sides, halved colours and a named colour space.
    let filters = format!(
        "tpad=stop_mode=clone:stop={},pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white,scale=out_color_matrix=bt709,format=yuv420p",
        LAST_FRAME_TIME / FRAME_TIME
    );
    let options = format!(
        "-v error -y -f rawvideo -pix_fmt rgba -s {width}x{height} -r 100/{FRAME_TIME} -i - -vf {filters} -r 25 \
         -colorspace bt709 -color_primaries bt709 -color_trc bt709 {codec} -movflags +faststart -f mp4"
    );
    // With this prefix no name is taken for an option or an address.
    let mut target = std::ffi::OsString::from("file:");
    target.push(path);
    let mut log = tempfile::tempfile().map_err(|error| failed(&error))?;
    let mut command = command(program);
    command.args(options.split_whitespace()).arg(target).stdin(Stdio::piped()).stdout(Stdio::null());
    let mut child =
        command.stderr(log.try_clone().map_err(|error| failed(&error))?).spawn().map_err(|error| failed(&error))?;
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
