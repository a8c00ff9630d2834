// The entry point "ratvol/estimate".
export { fitMoments, type MomentsFit, type MomentsFitOptions } from "./method-of-moments.ts";
