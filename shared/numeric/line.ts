export interface Line {
  slope: number;
  intercept: number;
}

/** The least-squares line of y on x. NaN where a value is not finite or x is constant. */
export function fitLine(x: ArrayLike<number>, y: ArrayLike<number>): Line {
  let meanX = 0;
  let meanY = 0;
  for (let i = 0; i < x.length; i++) {
    meanX += x[i] / x.length;
    meanY += y[i] / x.length;
  }
  let covariance = 0;
  let variance = 0;
  for (let i = 0; i < x.length; i++) {
    covariance += (x[i] - meanX) * (y[i] - meanY);
    variance += (x[i] - meanX) ** 2;
  }
  const slope = covariance / variance;
  return { slope, intercept: meanY - slope * meanX };
}
