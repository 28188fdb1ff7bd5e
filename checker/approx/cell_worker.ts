import { serveWork } from "../../formula/shared_work.ts";
import { checkCell } from "./cells.ts";

serveWork(checkCell);
