//! Running a program for one walker: in `f32`, as the twin of the vector interpreter, or in `f64`.

use rand_xoshiro::Xoshiro128Plus;

use super::instruction::{Instruction, Program};
use crate::formula::algebra::graph::Channel;
use crate::formula::algebra::operation::{Operation, WithLanes};
use crate::formula::algebra::word::{boxed, narrowed};
use crate::random::Noise;

/// A program with no more registers than this keeps them on the stack.
const FEW_REGISTERS: usize = 32;

/// A number that one walker can be moved in.
pub(crate) trait Precision: Copy + Default {
    fn rounded(value: f64) -> Self;
    fn to_f32(self) -> f32;
    fn apply(operation: Operation, arguments: [Self; 3]) -> Self;
}

impl Precision for f64 {
    fn rounded(value: f64) -> Self {
        value
    }

    fn to_f32(self) -> f32 {
        self as f32
    }

    #[inline]
    fn apply(operation: Operation, arguments: [Self; 3]) -> Self {
        operation.exact(arguments)
    }
}

impl Precision for f32 {
    fn rounded(value: f64) -> Self {
        narrowed(value)
    }

    fn to_f32(self) -> f32 {
        self
    }

    fn apply(operation: Operation, arguments: [Self; 3]) -> Self {
        operation.with_lanes(Once(arguments))
    }
}

/// Applies an operation to these arguments.
struct Once([f32; 3]);

impl WithLanes<f32> for Once {
    type Output = f32;

    #[inline(always)]
    fn run(self, function: impl Fn([f32; 3]) -> f32) -> f32 {
        function(self.0)
    }
}

impl Program {
    /// Moves one walker, whose `channels` are in the order of [`Channel`].
    pub fn run<T: Precision>(
        &self,
        channels: &mut [T; Channel::COUNT],
        streams: &mut [Xoshiro128Plus],
    ) {
        if self.registers <= FEW_REGISTERS {
            self.run_in(&mut [T::default(); FEW_REGISTERS], channels, streams);
        } else {
            self.run_in(&mut vec![T::default(); self.registers], channels, streams);
        }
    }

    fn run_in<T: Precision>(
        &self,
        registers: &mut [T],
        channels: &mut [T; Channel::COUNT],
        streams: &mut [Xoshiro128Plus],
    ) {
        for (register, &constant) in registers.iter_mut().zip(&self.constants) {
            *register = T::rounded(constant);
        }
        for &(channel, register) in &self.inputs {
            registers[register] = channels[channel as usize];
        }
        for instruction in &self.instructions {
            match *instruction {
                Instruction::Apply { operation, arguments: [a, b, c], result } => {
                    let arguments = [registers[a], registers[b], registers[c]];
                    registers[result] = T::apply(operation, arguments);
                }
                Instruction::SinCos { angle, sin, cos } => {
                    let arguments = [registers[angle]; 3];
                    registers[sin] = T::apply(Operation::Sin, arguments);
                    registers[cos] = T::apply(Operation::Cos, arguments);
                }
                Instruction::Shift { word, count, result } => {
                    let arguments = [registers[word], T::rounded(boxed(count)), T::default()];
                    registers[result] = T::apply(Operation::WordShift, arguments);
                }
                Instruction::Random { stream, result } => {
                    let draw: f32 = streams[stream].uniform();
                    registers[result] = T::rounded(draw.into());
                }
            }
        }
        for &(channel, register) in &self.outputs {
            channels[channel as usize] = registers[register];
        }
    }
}
