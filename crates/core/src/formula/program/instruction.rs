//! A formula as a straight list of instructions on numbered registers.

use crate::formula::algebra::graph::Channel;
use crate::formula::algebra::operation::Operation;

/// The number of a register. The first ones hold the constants.
pub(super) type Register = usize;

/// One step of a program. No result goes to a register that the same instruction reads.
#[derive(Clone, Copy, Debug)]
pub(super) enum Instruction {
    Apply {
        operation: Operation,
        arguments: [Register; 3],
        result: Register,
    },
    /// Both come from one reduction of the angle, for the price of either.
    SinCos {
        angle: Register,
        sin: Register,
        cos: Register,
    },
    /// A shift of a word by a fixed count, which takes one step where any count takes fifteen.
    Shift {
        word: Register,
        count: u32,
        result: Register,
    },
    /// Each has a stream of its own, so the order in which walkers are taken changes no draw.
    Random {
        stream: usize,
        result: Register,
    },
}

/// What a formula does to a walker's channels.
#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub(super) constants: Vec<f64>,
    /// The registers that the channels are read into, before the first instruction.
    pub(super) inputs: Vec<(Channel, Register)>,
    pub(super) instructions: Vec<Instruction>,
    /// The registers that the channels are set from, after the last.
    pub(super) outputs: Vec<(Channel, Register)>,
    pub(super) registers: usize,
    pub(super) streams: usize,
}

impl Program {
    /// How many independent random streams it draws from.
    pub fn streams(&self) -> usize {
        self.streams
    }

    #[cfg(test)]
    pub fn len(&self) -> usize {
        self.instructions.len()
    }

    /// Whether it reads or sets `channel`.
    pub fn touches(&self, channel: Channel) -> bool {
        self.inputs.iter().chain(&self.outputs).any(|entry| entry.0 == channel)
    }
}
