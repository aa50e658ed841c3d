//! Measures and draws the plots of the performance page into `docs/plots/`.

use anyhow::{Context, Result};
use logclass_benches::inputs::{MATRIX_SIZE, coefficients, deep_field, deep_matrix};
use logclass_benches::timer::{least_time, timed};
use logclass_benches::{pari, strategies};
use logclass_fast::harness::smith_form;
use logclass_fast::{Options, compute};
use malachite::Integer;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use plotters::coord::Shift;
use plotters::prelude::*;
use std::path::Path;

/// The most digits at which PARI/GP is timed, for quadratic and for cubic fields. Soon after, a point takes it many minutes.
const RIVAL_DIGITS: [i32; 2] = [22, 34];

/// A name, and points (x, seconds).
type Series = (&'static str, Vec<(f64, f64)>);

/// One of two plots side by side. Both of its axes are logarithmic.
struct Panel {
    title: String,
    x_label: &'static str,
    /// The ticks of the x axis, and how one is written.
    ticks: Vec<f64>,
    tick_label: fn(&f64) -> String,
    series: Vec<Series>,
}

/// The least time of several runs, in seconds.
fn best_time<T, E>(runs: u32, mut work: impl FnMut() -> Result<T, E>) -> Result<f64, E> {
    Ok(least_time(runs, || timed(&mut work))?.0.as_secs_f64())
}

/// Seeded polynomials x^2 + c or x^3 + a x + b, of both signatures, whose fields have a discriminant
/// within a factor 3 of 10^`digits`.
fn sample(degree: u32, digits: i32, count: usize) -> Result<Vec<String>> {
    let mut rng = fastrand::Rng::with_seed(digits as u64);
    let size = 10f64.powi(digits);
    let mut found = Vec::new();
    while found.len() < count {
        let mut random = |bound: f64| {
            // Floating point gives the leading digits, and the word the last.
            let high =
                Integer::rounding_from(bound * (2.0 * rng.f64() - 1.0), RoundingMode::Down).0;
            high + Integer::from(rng.u64(..=(bound / 1e9) as u64))
        };
        let polynomial = match degree {
            2 => format!("x^2 + ({})", random(size)),
            _ => format!(
                "x^3 + ({})*x + ({})",
                random(size.cbrt()),
                random((size / 10.0).sqrt())
            ),
        };
        let Ok(field) = compute(&coefficients(&polynomial)?, &Options::default()) else {
            continue;
        };
        let discriminant: f64 = field.discriminant.to_string().parse()?;
        if (1.0 / 3.0..3.0).contains(&(discriminant.abs() / size)) {
            found.push(polynomial);
        }
    }
    Ok(found)
}

fn against_discriminant(degree: u32, most_digits: i32, title: &str) -> Result<Panel> {
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    let start_up = best_time(5, || pari::run(&[], pari::Task::Logarithmic, 2))?;
    for digits in (4..22).step_by(2).chain((22..=most_digits).step_by(6)) {
        let (count, runs) = match digits {
            ..=12 => (200, 3),
            13..=28 => (12, 3),
            29..=52 => (3, 1),
            _ => (1, 1),
        };
        let polynomials = sample(degree, digits, count)?;
        let fields = polynomials
            .iter()
            .map(|text| coefficients(text))
            .collect::<Result<Vec<_>>>()?;
        let time = best_time(runs, || {
            fields
                .iter()
                .try_for_each(|field| compute(field, &Options::default()).map(drop))
        })?;
        ours.push((10f64.powi(digits), time / fields.len() as f64));
        if digits > RIVAL_DIGITS[degree as usize - 2] {
            continue;
        }
        let (rival, _) = pari::run(
            &polynomials.iter().map(String::as_str).collect::<Vec<_>>(),
            pari::Task::Logarithmic,
            2,
        )?;
        theirs.push((
            10f64.powi(digits),
            (rival.as_secs_f64() - start_up) / fields.len() as f64,
        ));
    }
    Ok(Panel {
        title: title.into(),
        x_label: "absolute discriminant",
        ticks: (4..=most_digits)
            .step_by(6)
            .map(|digits| 10f64.powi(digits))
            .collect(),
        tick_label: |x| format!("{x:.0e}"),
        series: vec![("logclass", ours), ("PARI/GP", theirs)],
    })
}

/// One series for each strategy. `times` gives the digits needed, and each strategy's time.
fn against_depth(title: String, ticks: Vec<f64>, times: Vec<(u32, Vec<f64>)>) -> Panel {
    let series = |(index, (name, _))| {
        (
            name,
            times
                .iter()
                .map(|(depth, times): &(u32, Vec<f64>)| (f64::from(*depth), times[index]))
                .collect(),
        )
    };
    let series = strategies(1)
        .into_iter()
        .enumerate()
        .map(|entry: (usize, _)| series(entry))
        .collect();
    Panel {
        title,
        x_label: "2-adic digits needed",
        ticks,
        tick_label: |x| format!("{x:.0}"),
        series,
    }
}

fn fields_against_depth() -> Result<Panel> {
    let mut times = Vec::new();
    for k in [16, 24, 32, 40, 48, 56, 64, 72, 80, 88] {
        let (field, depth) = deep_field(k)?;
        let each = strategies(depth)
            .into_iter()
            .map(|(_, strategy)| best_time(50, || field.finish(&*strategy)));
        times.push((depth, each.collect::<Result<_, _>>()?));
    }
    Ok(against_depth(
        "x^2 - x + 2^k, after the relations".into(),
        vec![16.0, 24.0, 32.0, 48.0, 64.0, 88.0],
        times,
    ))
}

fn matrices_against_depth() -> Result<Panel> {
    let mut times = Vec::new();
    for depth in [
        16, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048,
    ] {
        let matrix = deep_matrix(MATRIX_SIZE, depth);
        let each = strategies(depth)
            .into_iter()
            .map(|(_, strategy)| best_time(20, || smith_form(&matrix, 2, MATRIX_SIZE, &*strategy)));
        times.push((depth, each.collect::<Result<_, _>>()?));
    }
    Ok(against_depth(
        format!("Smith form, {MATRIX_SIZE} by {MATRIX_SIZE}"),
        (4..=11).map(|k| f64::from(1 << k)).collect(),
        times,
    ))
}

fn time_label(seconds: &f64) -> String {
    format!("{:.0?}", std::time::Duration::from_secs_f64(*seconds))
}

fn draw(area: &DrawingArea<SVGBackend, Shift>, panel: &Panel) -> Result<()> {
    const COLOURS: [RGBColor; 3] = [
        RGBColor(0, 114, 178),
        RGBColor(213, 94, 0),
        RGBColor(0, 158, 115),
    ];
    let times = || {
        panel
            .series
            .iter()
            .flat_map(|(_, points)| points)
            .map(|point| point.1.log10())
    };
    let (low, high) = (
        times().fold(f64::INFINITY, f64::min).floor() as i32,
        times().fold(-f64::INFINITY, f64::max).ceil() as i32,
    );
    let (left, right) = (
        panel.ticks.first().context("no ticks")?,
        panel.ticks.last().context("no ticks")?,
    );
    let margin = (right / left).powf(0.04);
    let x_axis = (left / margin..right * margin)
        .log_scale()
        .with_key_points(panel.ticks.clone());
    let y_axis = (10f64.powi(low)..10f64.powi(high))
        .log_scale()
        .with_key_points((low..=high).map(|k| 10f64.powi(k)).collect());
    let mut chart = ChartBuilder::on(area)
        .caption(&panel.title, ("sans-serif", 22))
        .margin(14)
        .x_label_area_size(48)
        .y_label_area_size(76)
        .build_cartesian_2d(x_axis, y_axis)?;
    chart
        .configure_mesh()
        .x_desc(panel.x_label)
        .y_desc("time")
        .label_style(("sans-serif", 16))
        .x_label_formatter(&panel.tick_label)
        .y_label_formatter(&time_label)
        .draw()?;
    for ((name, points), colour) in panel.series.iter().zip(COLOURS) {
        let line =
            LineSeries::new(points.iter().copied(), colour.filled().stroke_width(2)).point_size(3);
        chart
            .draw_series(line)?
            .label(*name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(3)));
    }
    Ok(chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 16))
        .background_style(WHITE)
        .border_style(BLACK)
        .draw()?)
}

fn write(name: &str, panels: &[Panel; 2]) -> Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/plots");
    std::fs::create_dir_all(&folder)?;
    let path = folder.join(name);
    let root = SVGBackend::new(&path, (1040, 420)).into_drawing_area();
    root.fill(&WHITE)?;
    root.split_evenly((1, 2))
        .iter()
        .zip(panels)
        .try_for_each(|(area, panel)| draw(area, panel))?;
    root.present()?;
    println!("wrote docs/plots/{name}");
    Ok(())
}

fn main() -> Result<()> {
    write(
        "strategies.svg",
        &[fields_against_depth()?, matrices_against_depth()?],
    )?;
    write(
        "discriminant.svg",
        &[
            against_discriminant(2, 70, "Quadratic fields")?,
            against_discriminant(3, 52, "Cubic fields")?,
        ],
    )
}
