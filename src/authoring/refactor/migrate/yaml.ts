export { splice } from "../../../syntax/edit/text.ts";
