//! What a panel, a menu, a key or a lesson can ask for. `app` alone carries it out.

use std::path::PathBuf;
use std::sync::Arc;

use super::state::draft::Draft;
use super::state::lesson::Lesson;
use super::state::purpose::Purpose;
use super::state::question::Guess;
use super::state::session::Preferences;
use crate::io::picture::Choices;
use crate::render::{Film, Subject};
use crate::scenario::{PorosityTable, Scenario};
use crate::solution::Settings;

#[derive(Clone)]
pub enum Command {
    Run,
    Stop,
    Continue,
    /// Solves with local time steps, and shows the grid as the paper's Figure 1 does.
    ShowLocalSteps,
    ShowSeals,
    ShowElements,
    Tell(String),
    Refuse(String),
    Pin,
    /// By its number.
    Unpin(usize),

    Undo,
    Redo,
    /// To a scenario that was set aside, by its lineage.
    ReturnTo(usize),
    CopyScenario,
    CopyLink,
    TellOfLink {
        length: usize,
        is_copied: bool,
    },
    /// The part of an address after `#`.
    FollowLink(String),
    /// Rock to draw in.
    New(Box<Scenario>),
    LoadPreset(Box<Scenario>),
    UseImported(Box<Scenario>),
    /// The present scenario with imported layers and bodies.
    UseGeology(Box<Scenario>),
    /// For the layer with this index.
    UseTable(usize, PorosityTable),
    ShowResult(Subject),
    Solve(Box<Scenario>, Settings),
    ReturnToSweep(Box<Scenario>, Settings),

    Save,
    AskForPath(Purpose),
    TypePath(Purpose),
    UsePath(Purpose, PathBuf),
    /// By its index.
    CancelTransfer(usize),
    ExportPicture {
        film: Film,
        choices: Choices,
        extension: &'static str,
    },

    Open(DialogKind),
    Prefer(Preferences),
    TogglePresentation,
    /// Shows or hides the side panel, and in a presentation the menus too.
    ToggleControls,
    ToggleLoop,
    GoToStep(Arc<Lesson>, usize),
    /// Answers the step's question.
    Guess(Guess),
    EndLesson,
    /// Adds the view to the lesson being written, or gives it to the step with this index.
    TakeView(Option<usize>),
    KeepDraft(Option<Arc<Draft>>),
    /// From the step with this index.
    TryDraft(usize),

    Quit,
    Close(CloseChoice),
}

/// The dialogs that the user opens.
#[derive(Clone, Copy)]
pub enum DialogKind {
    Gallery,
    Help,
    Writing,
    Figure,
    Movie,
}

/// The answers to the question before closing.
#[derive(Clone, Copy)]
pub enum CloseChoice {
    Save,
    KeepForNextStart,
    Discard,
    StopWriting,
}

/// What a panel returns.
#[derive(Default)]
#[must_use]
pub struct Commands(pub Vec<Command>);

impl Commands {
    pub fn add(&mut self, command: Command) {
        self.0.push(command);
    }

    pub fn add_if(&mut self, is_wanted: bool, command: Command) {
        self.0.extend(is_wanted.then_some(command));
    }

    pub fn append(&mut self, more: Self) {
        self.0.extend(more.0);
    }
}
