// The parts of jStat that are used. It ships no types.
declare module "jstat" {
  const jStat: {
    gammaln(x: number): number;
    normal: {
      inv(p: number, mean: number, deviation: number): number;
      cdf(x: number, mean: number, deviation: number): number;
      pdf(x: number, mean: number, deviation: number): number;
    };
    chisquare: { cdf(x: number, dof: number): number };
    studentt: { inv(p: number, dof: number): number; cdf(x: number, dof: number): number };
  };
  export default jStat;
}
