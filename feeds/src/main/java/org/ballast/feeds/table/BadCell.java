package org.ballast.feeds.table;

/** A cell that cannot be read. The message follows the cell's text. */
final class BadCell extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean wholeFile;

    /** @param wholeFile whether one setting settles it for the whole file, so that it is worth saying only once */
    BadCell(String cause, boolean wholeFile) {
        super(cause, null, false, false);
        this.wholeFile = wholeFile;
    }

    BadCell(String cause) {
        this(cause, false);
    }

    boolean wholeFile() {
        return wholeFile;
    }
}
