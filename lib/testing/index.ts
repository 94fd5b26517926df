export { recordViews, type RecordedView, type ViewRecorder } from './view-recorder.js';
