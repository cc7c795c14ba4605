//! The keys that work anywhere in the window.

use eframe::egui::{self, Key, KeyboardShortcut, Modifiers};

use crate::gui::command::{Command, Commands, DialogKind};
use crate::gui::platform::IS_BROWSER;
use crate::gui::state::purpose::Purpose;

pub const OPEN: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::O);
pub const SAVE: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::S);
pub const EXPORT: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::E);
/// egui answers this one itself.
pub const QUIT: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::Q);
pub const UNDO: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::Z);
pub const REDO: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND.plus(Modifiers::SHIFT), Key::Z);
const OTHER_REDO: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::Y);
pub const RUN: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::Enter);
pub const STOP: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::Period);
pub const HELP: KeyboardShortcut = KeyboardShortcut::new(Modifiers::NONE, Key::F1);
/// In a browser that key reloads the page.
pub const PRESENT: Option<KeyboardShortcut> =
    if IS_BROWSER { None } else { Some(KeyboardShortcut::new(Modifiers::NONE, Key::F5)) };
pub const CONTROLS: KeyboardShortcut = KeyboardShortcut::new(Modifiers::NONE, Key::C);

pub fn pressed(ctx: &egui::Context, is_presenting: bool) -> Commands {
    let pressed = |shortcut| ctx.input_mut(|input| input.consume_shortcut(&shortcut));
    let is_free = !ctx.text_edit_focused() && !ctx.input(|input| input.pointer.any_down());
    let mut commands = Commands::default();
    commands.add_if(pressed(SAVE), Command::Save);
    commands.add_if(pressed(RUN), Command::Run);
    commands.add_if(pressed(STOP), Command::Stop);
    commands.add_if(pressed(OPEN), Command::AskForPath(Purpose::Open));
    commands.add_if(pressed(EXPORT), Command::Open(DialogKind::Figure));
    commands.add_if(pressed(HELP), Command::Open(DialogKind::Help));
    let escapes = is_presenting && is_free && ctx.input(|input| input.key_pressed(Key::Escape));
    commands.add_if(PRESENT.is_some_and(pressed) || escapes, Command::TogglePresentation);
    if !commands.0.is_empty() {
        // A value that is being typed takes effect in this frame, before the commands do.
        ctx.memory_mut(|memory| memory.stop_text_input());
    }
    if is_free {
        commands.add_if(pressed(REDO) || pressed(OTHER_REDO), Command::Redo);
        commands.add_if(pressed(UNDO), Command::Undo);
        commands.add_if(pressed(CONTROLS), Command::ToggleControls);
    }
    commands
}
