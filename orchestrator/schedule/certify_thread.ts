/** A task's thread that begins with what most runs need, since Deno loads one graph of modules faster than several. */
import "../../stages/b_plus_e.ts";
import "../../stages/check.ts";
import "../../stages/compile.ts";
import "../../stages/read.ts";
import "../../stages/recover_gates.ts";
import "../../stages/simplify.ts";
import "../../trusted/languages/dimacs/read.ts";
import "../../trusted/links/scpog/check.ts";
import "../run/certify.ts";
import "./task_thread.ts";
