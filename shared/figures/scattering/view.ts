import type { ScatteringDetail } from '#shared/methods/scattering/inspector';
import type { InspectionView } from '../recording-figures';

export type ScatteringView = InspectionView<ScatteringDetail, never>;
