/// The slope at each point of a monotone cubic spline, by Fritsch and Butland's weighted harmonic mean.
///
/// There are at least two points, and x rises. At each end the slope is that of the line to the next point.
pub(crate) fn slopes(points: &[[f64; 2]]) -> Vec<f64> {
    let pieces: Vec<(f64, f64)> =
        points.array_windows().map(|[[x0, y0], [x1, y1]]| (x1 - x0, (y1 - y0) / (x1 - x0))).collect();
    let between = |&[(left, before), (right, after)]: &[(f64, f64); 2]| {
        let mean = 3.0 * (left + right) / ((left + 2.0 * right) / before + (2.0 * left + right) / after);
        if before * after > 0.0 { mean } else { 0.0 }
    };
    let ends = [pieces[0].1, pieces[pieces.len() - 1].1];
    [ends[0]].into_iter().chain(pieces.array_windows().map(between)).chain([ends[1]]).collect()
}
