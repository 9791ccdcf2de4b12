import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { createTarPacker } from "modern-tar";
import { entriesOf, type ArchivedFile } from "./entries.ts";

/** A .tar.gz in which everything belongs to root and dates from `time`. The same input gives the same bytes. */
export async function tarball(files: readonly ArchivedFile[], time: Date): Promise<Buffer> {
  const { readable, controller } = createTarPacker();
  const pack = async (): Promise<void> => {
    for (const { path, mode, file } of entriesOf(files)) {
      const bytes = file?.bytes;
      const type = bytes ? "file" : "directory";
      const header = {
        name: path,
        size: bytes?.length ?? 0,
        mode,
        mtime: time,
        uname: "root",
        gname: "root",
      };
      const writer = controller.add({ ...header, type }).getWriter();
      if (bytes?.length) await writer.write(bytes);
      await writer.close();
    }
    controller.finalize();
  };
  const [packed] = await Promise.all([pipeline(Readable.fromWeb(readable), createGzip(), buffer), pack()]);
  return packed;
}
