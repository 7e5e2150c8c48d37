//! Turning a graph into a program.
//!
//! Nodes that no output needs are dropped. A product that feeds only one sum is fused with it, and
//! the sine and the cosine of one angle become one instruction. A register is used again as soon as
//! its value has been read for the last time, which keeps the interpreter's memory in cache.

use std::collections::HashMap;

use super::instruction::{Instruction, Program, Register};
use crate::formula::algebra::graph::{Channel, Node, Operand, count_uses};
use crate::formula::algebra::operation::Operation;
use crate::formula::algebra::word::unboxed;

impl Program {
    /// The program that sets each channel of `outputs` to its operand among `nodes`.
    pub fn new(nodes: &[Node], outputs: &[(Channel, Operand)]) -> Self {
        let is_changed = |&(channel, operand): &(Channel, Operand)| {
            operand.as_node().is_none_or(|index| nodes[index] != Node::Input(channel))
        };
        let outputs: Vec<_> = outputs.iter().copied().filter(is_changed).collect();
        let results = || outputs.iter().map(|output| output.1);
        let nodes = fused(nodes, &count_uses(nodes, results()));
        let mut compiler = Compiler {
            uses: count_uses(&nodes, results()),
            program: Self::default(),
            places: HashMap::new(),
            free: Vec::new(),
        };
        let needed: Vec<(usize, Node)> =
            nodes.into_iter().enumerate().filter(|&(index, _)| compiler.uses[index] > 0).collect();

        compiler.place_constants(&needed, results());
        compiler.place_inputs(&needed);
        let indices = needed.iter().map(|&(index, node)| (node, index)).collect();
        for &(index, node) in &needed {
            compiler.emit(index, node, &indices);
        }
        let Compiler { program, places, .. } = compiler;
        let outputs = outputs.iter().map(|(channel, operand)| (*channel, places[operand]));
        Self { outputs: outputs.collect(), ..program }
    }
}

/// `nodes`, with each sum taking in a product that nothing else reads.
fn fused(nodes: &[Node], uses: &[usize]) -> Vec<Node> {
    use Operation::{Add, MinusProduct, Multiply, ProductMinus, ProductPlus, Subtract};
    let fuse = |fused: Operation, product: Operand, other: Operand| {
        let index = product.as_node().filter(|&index| uses[index] == 1)?;
        let Node::Apply(Multiply, [a, b, _]) = nodes[index] else { return None };
        Some(Node::Apply(fused, [a, b, other]))
    };
    let replacement = |node: Node| match node {
        Node::Apply(Add, [a, b, _]) => fuse(ProductPlus, a, b).or(fuse(ProductPlus, b, a)),
        Node::Apply(Subtract, [a, b, _]) => fuse(ProductMinus, a, b).or(fuse(MinusProduct, b, a)),
        _ => None,
    };
    nodes.iter().map(|&node| replacement(node).unwrap_or(node)).collect()
}

struct Compiler {
    program: Program,
    /// For each node, the reads that have yet to be emitted.
    uses: Vec<usize>,
    /// The register of each constant, and of each node that has been emitted.
    places: HashMap<Operand, Register>,
    /// Registers whose values are no longer needed.
    free: Vec<Register>,
}

impl Compiler {
    fn place_constants(
        &mut self,
        needed: &[(usize, Node)],
        results: impl Iterator<Item = Operand>,
    ) {
        let arguments = needed.iter().filter_map(|(_, node)| match node {
            Node::Apply(_, arguments) => Some(*arguments),
            _ => None,
        });
        for operand in arguments.flatten().chain(results) {
            if let Some(value) = operand.as_constant()
                && !self.places.contains_key(&operand)
            {
                self.program.constants.push(value);
                self.place(operand);
            }
        }
    }

    fn place_inputs(&mut self, needed: &[(usize, Node)]) {
        for &(index, node) in needed {
            if let Node::Input(channel) = node {
                let register = self.place(Operand::Node(index));
                self.program.inputs.push((channel, register));
            }
        }
    }

    /// Adds the instruction for the `node` at `index`. `indices` finds any node that is needed.
    fn emit(&mut self, index: usize, node: Node, indices: &HashMap<Node, usize>) {
        let operand = Operand::Node(index);
        // An input has its place already, and so has the second of a sine and a cosine.
        if !self.places.contains_key(&operand) {
            let instruction = match node {
                Node::Apply(operation, arguments) => {
                    self.instruction(operand, operation, arguments, indices)
                }
                Node::Random(_) => {
                    self.program.streams += 1;
                    let stream = self.program.streams - 1;
                    Instruction::Random { stream, result: self.place(operand) }
                }
                Node::Input(_) | Node::Context(_) => unreachable!("a context is bound before this"),
            };
            self.program.instructions.push(instruction);
        }
        for source in node.sources() {
            self.uses[source] -= 1;
            if self.uses[source] == 0 {
                self.free.push(self.places[&Operand::Node(source)]);
            }
        }
    }

    fn instruction(
        &mut self,
        operand: Operand,
        operation: Operation,
        arguments: [Operand; 3],
        indices: &HashMap<Node, usize>,
    ) -> Instruction {
        let registers = arguments.map(|argument| self.places[&argument]);
        let find = |operation| indices.get(&Node::Apply(operation, arguments)).copied();
        if matches!(operation, Operation::Sin | Operation::Cos)
            && let Some((sin, cos)) = find(Operation::Sin).zip(find(Operation::Cos))
        {
            let sin = self.place(Operand::Node(sin));
            let cos = self.place(Operand::Node(cos));
            return Instruction::SinCos { angle: registers[0], sin, cos };
        }
        if let (Operation::WordShift, Some(count)) = (operation, arguments[1].as_constant()) {
            let (word, count) = (registers[0], unboxed(count) % u32::BITS);
            return Instruction::Shift { word, count, result: self.place(operand) };
        }
        Instruction::Apply { operation, arguments: registers, result: self.place(operand) }
    }

    /// Finds a register for `operand`.
    fn place(&mut self, operand: Operand) -> Register {
        let register = self.free.pop().unwrap_or(self.program.registers);
        self.program.registers = self.program.registers.max(register + 1);
        self.places.insert(operand, register);
        register
    }
}
