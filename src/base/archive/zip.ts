import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { ZipFile } from "yazl";
import { entriesOf, type ArchivedFile } from "./entries.ts";

const FILE_TYPE = { regular: 0o100000, folder: 0o40000 };

/** A zip holds times without a zone, and yazl takes the machine's. This gives it UTC on every machine. */
class UtcDate extends Date {
  override getFullYear = this.getUTCFullYear;
  override getMonth = this.getUTCMonth;
  override getDate = this.getUTCDate;
  override getHours = this.getUTCHours;
  override getMinutes = this.getUTCMinutes;
  override getSeconds = this.getUTCSeconds;
}

/** A zip file in which everything dates from `time`. The same input gives the same bytes. */
export function zip(files: readonly ArchivedFile[], time: Date): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const archive = new ZipFile().on("error", reject);
    const mtime = new UtcDate(time);
    for (const { path, mode, file } of entriesOf(files)) {
      if (!file) {
        archive.addEmptyDirectory(path, { mtime, mode: FILE_TYPE.folder | mode });
        continue;
      }
      const read = function* (): Generator<Buffer> {
        yield file.bytes;
      };
      archive.addReadStreamLazy(path, { mtime, mode: FILE_TYPE.regular | mode }, (give) =>
        give(null, Readable.from(read()).on("error", reject)),
      );
    }
    archive.end();
    buffer(archive.outputStream).then(resolve, reject);
  });
}
