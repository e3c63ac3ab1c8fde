//! What plug-ins build on.

use sod::prelude::*;

sod_class! {
    #![sod(header = "filter.h")]

    /// What a kind of filter says about itself, before there is an instance.
    [nick = kind, link = SodClass]
    class FilterKind: SodClass {
        /// How many samples pass before the output means anything.
        int warm_up = 0;
    }

    /// Turns one signal into another, a sample at a time.
    [nick = filter, link = SodObject, metaclass = FilterKind]
    class Filter: SodObject {
        [initarg = gain] gain: f64 = 1.0;
        outputs: Box<Vec<f64>>;

        /// Gives the output for the next sample.
        fn apply(&mut self, sample: f64) -> f64 { sample * self.filter.gain }

        [role = around]
        fn filter.apply(&mut self, sample: f64) -> f64 {
            let output = call_next_method!();
            self.filter.outputs.push(output);
            output
        }
    }
}
