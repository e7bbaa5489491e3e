/** Places where SQLite's locks and log cannot be trusted. */
import { realpathSync, statfsSync } from 'node:fs';
import { dirname } from 'node:path';

const SYNCED_FOLDER =
  /[\\/](OneDrive|Dropbox|Google ?Drive|My Drive|Shared drives|iCloud ?Drive|Mobile Documents|CloudStorage|Box Sync|Nextcloud|ownCloud)(?: - [^\\/]+| \([^\\/]+\))?[\\/]/i;
/** \\server\share, but not \\?\C:\. */
const SHARE = /^\\\\(?![?.]\\)|^\\\\\?\\UNC\\/;
/** Linux's magic numbers of NFS, SMB, CIFS and SMB2. */
const NETWORK_FILE_SYSTEMS = [0x6969, 0x517b, 0xff534d42, 0xfe534d42];

/** Links, mapped drives and redirected folders are followed first. */
function whereItIs(file: string): { path: string; isRemote: boolean } {
  try {
    const { type } = statfsSync(dirname(file));
    const isRemote = process.platform === 'linux' && NETWORK_FILE_SYSTEMS.includes(type >>> 0);
    return { path: realpathSync.native(file), isRemote };
  } catch {
    return { path: file, isRemote: false };
  }
}

export function locationWarning(file: string): string | null {
  const { path, isRemote } = whereItIs(file);
  const service = SYNCED_FOLDER.exec(path)?.[1];
  const place = service
    ? `in a synced folder (${service})`
    : (isRemote || SHARE.test(path)) && 'on a network share';
  return place
    ? `The workspace ${file} is ${place}, where it can be damaged while it is open. Move it to a local disk, and keep only backups there.`
    : null;
}
