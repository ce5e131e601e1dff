const FULL = ['ENOSPC', 'EDQUOT', 'EFBIG'];
/** SQLITE_FULL, and SQLITE_IOERR_SHMSIZE, which is how opening a database fails on a full disk. */
const FULL_IN_SQLITE = [13, 4874];

/** Tells whether an error, or its cause, says that a disk or a quota has no room left. */
export function isDiskFull(error: unknown): boolean {
	if (!(error instanceof Error)) {
		return false;
	}

	const { code = '', errcode = 0, cause } = error as NodeJS.ErrnoException & { errcode?: number };

	return FULL.includes(code) || FULL_IN_SQLITE.includes(errcode) || isDiskFull(cause);
}
