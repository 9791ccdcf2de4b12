import { execFileSync } from "node:child_process";

const SCRIPT = `
import ctypes as c, json, sys
UTF8, UTF = 0x800, 0x80000

def pcre(library, pattern):
    message, offset = c.c_char_p(), c.c_int()
    library.pcre_compile.restype = c.c_void_p
    code = library.pcre_compile(pattern, UTF8, c.byref(message), c.byref(offset), None)
    libc.free(c.c_void_p(code))
    return None if code else message.value.decode()

def pcre2(library, pattern):
    number, offset = c.c_int(), c.c_size_t()
    library.pcre2_compile_8.restype = c.c_void_p
    code = library.pcre2_compile_8(pattern, c.c_size_t(len(pattern)), UTF, c.byref(number), c.byref(offset), None)
    library.pcre2_code_free_8(c.c_void_p(code))
    return None if code else f"error {number.value}"

libc = c.CDLL(None)
refusal, file = {"pcre": (pcre, "libpcre.so.3"), "pcre2": (pcre2, "libpcre2-8.so.0")}[sys.argv[1]]
library = c.CDLL(file)
json.dump([refusal(library, pattern.encode()) for pattern in json.load(sys.stdin.buffer)], sys.stdout)
`;

/** For each pattern, why the real library refuses it with the scanner's options, or null if it compiles. */
export function refusals(library: "pcre" | "pcre2", patterns: string[]): (string | null)[] {
  const options = { input: JSON.stringify(patterns), encoding: "utf8", maxBuffer: Infinity } as const;
  return JSON.parse(execFileSync("python3", ["-c", SCRIPT, library], options));
}
