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

/// The cubic from one point to the next.
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Piece {
    pub start: f32,
    pub inverse_width: f32,
    padding: [f32; 2],
    /// From the constant up.
    pub coefficients: [f32; 4],
}

/// One more piece holds the last point's value, so that the ends are exact.
pub(super) fn pieces(points: &[[f64; 2]]) -> std::sync::Arc<[Piece]> {
    let points: Vec<[f64; 2]> = points.iter().map(|point| point.map(|value| (value as f32).into())).collect();
    let slopes = slopes(&points);
    let piece = |index: usize| {
        let [x, y] = points[index];
        let flat =
            Piece { start: x as f32, inverse_width: 0.0, padding: [0.0; 2], coefficients: [y as f32, 0.0, 0.0, 0.0] };
        let Some(&[next_x, next_y]) = points.get(index + 1) else { return flat };
        let width = next_x - x;
        let rise = next_y - y;
        let start = slopes[index] * width;
        let end = slopes[index + 1] * width;
        let coefficients = [y, start, 3.0 * rise - 2.0 * start - end, start + end - 2.0 * rise];
        Piece { inverse_width: (1.0 / width) as f32, coefficients: coefficients.map(|value| value as f32), ..flat }
    };
    (0..points.len()).map(piece).collect()
}
