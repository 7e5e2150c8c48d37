//! Running a program over arrays of walkers.
//!
//! A register holds one number for each of 256 walkers, and an instruction is a loop over its
//! registers in full vectors. Decoding is thus paid once for 256 walkers, and the registers of a
//! usual formula stay in the first-level cache. The interpreter is compiled once for each back end,
//! however many formulas there are.

use super::instruction::{Instruction, Program, Register};
use crate::formula::algebra::graph::Channel;
use crate::formula::algebra::operation::WithLanes;
use crate::formula::algebra::word::narrowed;
use crate::random::{Noise, Streams};
use crate::simd::{Dispatch, Isa, Kernel, LANES, Real, math};

/// One number of [`LANES`] walkers.
type Block = [f32; LANES];

/// The blocks in a register; a power of two.
const BLOCKS: usize = 16;

#[derive(Clone)]
#[repr(align(64))]
struct Blocks([Block; BLOCKS]);

/// A thread's working space for [`Program::run_all`].
#[derive(Default)]
pub(crate) struct Registers(Vec<Blocks>);

impl Program {
    /// The memory of the [`Registers`] that it needs.
    pub fn register_bytes(&self) -> usize {
        self.registers * size_of::<Blocks>()
    }

    /// Moves every walker. The `channels` are in the order of [`Channel`], and those that the program
    /// touches are as long as the first. Walker `i` draws from lane `i % LANES`, in order of `i`.
    pub fn run_all(
        &self,
        dispatch: Dispatch,
        channels: [&mut [Block]; Channel::COUNT],
        registers: &mut Registers,
        streams: &mut [Streams],
    ) {
        if registers.0.len() < self.registers {
            registers.0.resize(self.registers, Blocks([[0.0; LANES]; BLOCKS]));
        }
        dispatch.run(RunAll { program: self, channels, registers: &mut registers.0, streams });
    }
}

struct RunAll<'a, 'c> {
    program: &'a Program,
    channels: [&'c mut [Block]; Channel::COUNT],
    registers: &'a mut [Blocks],
    streams: &'a mut [Streams],
}

impl Kernel for RunAll<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self, isa: I) {
        let Self { program, channels, registers, streams } = self;
        for (register, &constant) in registers.iter_mut().zip(&program.constants) {
            register.0[0] = [narrowed(constant); LANES];
        }
        let (constants, length) = (program.constants.len(), channels[0].len());
        for first in (0..length).step_by(BLOCKS) {
            let blocks = (length - first).min(BLOCKS);
            let mut group = Group { isa, registers, constants, blocks };
            for &(channel, register) in &program.inputs {
                group.read(register, &channels[channel as usize][first..]);
            }
            for &instruction in &program.instructions {
                group.execute(instruction, streams);
            }
            for &(channel, register) in &program.outputs {
                group.write(register, &mut channels[channel as usize][first..]);
            }
        }
    }
}

/// The walkers that are in the registers.
struct Group<'a, I> {
    isa: I,
    registers: &'a mut [Blocks],
    /// How many of the registers hold constants.
    constants: usize,
    /// How many blocks of each register are in use.
    blocks: usize,
}

/// A register that is being read.
#[derive(Clone, Copy)]
struct Source {
    register: Register,
    /// Taken with a block's index, this gives the block to read. A constant fills only the first.
    mask: usize,
}

impl<I: Isa> Group<'_, I> {
    #[inline(always)]
    fn source(&self, register: Register) -> Source {
        // Checked here, the register needs no check inside a loop.
        assert!(register < self.registers.len());
        Source { register, mask: if register < self.constants { 0 } else { BLOCKS - 1 } }
    }

    #[inline(always)]
    fn block(&self, source: Source, block: usize) -> &Block {
        &self.registers[source.register].0[block & source.mask]
    }

    #[inline(always)]
    fn load(&self, source: Source, block: usize, lane: usize) -> I::Real {
        self.isa.load(&self.block(source, block)[lane..])
    }

    #[inline(always)]
    fn store(&mut self, value: I::Real, register: Register, block: usize, lane: usize) {
        value.store(&mut self.registers[register].0[block][lane..]);
    }

    #[inline(always)]
    fn read(&mut self, register: Register, channel: &[Block]) {
        self.registers[register].0[..self.blocks].copy_from_slice(&channel[..self.blocks]);
    }

    #[inline(always)]
    fn write(&self, register: Register, channel: &mut [Block]) {
        let source = self.source(register);
        for (index, block) in channel[..self.blocks].iter_mut().enumerate() {
            *block = *self.block(source, index);
        }
    }

    #[inline(always)]
    fn execute(&mut self, instruction: Instruction, streams: &mut [Streams]) {
        match instruction {
            Instruction::Apply { operation, arguments, result } => {
                operation.with_lanes(Apply { group: self, arguments, result });
            }
            Instruction::SinCos { angle, sin, cos } => {
                let angle = self.source(angle);
                for block in 0..self.blocks {
                    for vector in 0..LANES / I::WIDTH {
                        let lane = vector * I::WIDTH;
                        let (sine, cosine) = math::sin_cos(self.load(angle, block, lane));
                        self.store(sine, sin, block, lane);
                        self.store(cosine, cos, block, lane);
                    }
                }
            }
            Instruction::Shift { word, count, result } => {
                Apply { group: self, arguments: [word; 3], result }.run(
                    #[inline(always)]
                    |[word, ..]| Real::from_bits(word.to_bits() >> count),
                );
            }
            Instruction::Random { stream, result } => {
                // Lanes are the outer loop, so that their generators stay in the processor's registers.
                for vector in 0..LANES / I::WIDTH {
                    let lane = vector * I::WIDTH;
                    let mut generator = streams[stream].load(self.isa, lane);
                    for block in 0..self.blocks {
                        self.store(generator.uniform(), result, block, lane);
                    }
                    streams[stream].store(lane, generator);
                }
            }
        }
    }
}

/// One operation's loop over a group.
struct Apply<'a, 'r, I> {
    group: &'a mut Group<'r, I>,
    arguments: [Register; 3],
    result: Register,
}

impl<I: Isa> WithLanes<I::Real> for Apply<'_, '_, I> {
    type Output = ();

    #[inline(always)]
    fn run(self, function: impl Fn([I::Real; 3]) -> I::Real) {
        let Self { group, arguments: [a, b, c], result } = self;
        let (a, b, c) = (group.source(a), group.source(b), group.source(c));
        for block in 0..group.blocks {
            for vector in 0..LANES / I::WIDTH {
                let lane = vector * I::WIDTH;
                let arguments = [
                    group.load(a, block, lane),
                    group.load(b, block, lane),
                    group.load(c, block, lane),
                ];
                group.store(function(arguments), result, block, lane);
            }
        }
    }
}
