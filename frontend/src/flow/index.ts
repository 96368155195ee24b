export { Dial } from "./Dial";
export { WindControls } from "./WindControls";
