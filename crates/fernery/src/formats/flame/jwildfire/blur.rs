//! Motion blur: the moments at which a flame is drawn.

use crate::formats::ParseError;
use crate::formats::flame::element::Element;

/// The longest blur, in moments.
const LONGEST: u32 = 100_000;

/// One exposure of a flame.
#[derive(Clone, Copy)]
pub struct Moment {
    /// In frames.
    pub time: f64,
    /// The factor on its colours.
    pub brightness: f64,
}

/// The flame's own frame, and then the trail of any motion blur, which fades as it goes back in time.
pub fn moments(flame: &mut Element) -> Result<Vec<Moment>, ParseError> {
    let own = flame.take("motion_blur_length motion_blur_timestep motion_blur_decay");
    let length = match own.get("motion_blur_length") {
        Some(given) if given.number()? > LONGEST.into() => {
            return Err(given.invalid(format_args!("at most {LONGEST}")));
        }
        Some(given) => given.number()? as u32,
        None => 0,
    };
    let frame = flame.number_or("frame", 1.0)?.max(0.0);
    let step = own.number_or("motion_blur_timestep", 0.05)?;
    let decay = own.number_or("motion_blur_decay", 0.03)?;
    let span = f64::from(length);
    let trail = (1..=length).map(f64::from).map(|age| Moment {
        time: frame + (span / 2.0 - age) * step,
        brightness: (1.0 - 0.07 * decay * age * age / span).max(0.01),
    });
    Ok([Moment { time: frame, brightness: 1.0 }].into_iter().chain(trail).collect())
}

/// At most `most` moments that stand for them all. Each is the first of a run, with the run's mean
/// brightness.
pub fn thinned(moments: &[Moment], most: usize) -> Vec<Moment> {
    let mean = |run: &[Moment]| run.iter().map(|it| it.brightness).sum::<f64>() / run.len() as f64;
    let runs = moments.chunks(moments.len().div_ceil(most));
    runs.map(|run| Moment { time: run[0].time, brightness: mean(run) }).collect()
}
