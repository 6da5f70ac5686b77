package org.ballast.feeds.result;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes the rows of one table cell by cell, in the order and with the types that {@link ResultFile} gives. */
interface RowWriter {
    RowWriter text(String text);

    /** Null leaves the cell empty. */
    RowWriter time(@Nullable Instant time);

    RowWriter whole(long value);

    /** To 0.001. A figure that is not finite leaves the cell empty. */
    RowWriter power(double value);

    /** To 0.01. A figure that is not finite leaves the cell empty. */
    RowWriter money(double value);

    RowWriter label(Enum<?> constant);

    RowWriter list(List<String> items);

    void endRow();

    /** For a table that is left out. */
    RowWriter NOWHERE = new RowWriter() {
        @Override
        public RowWriter text(String text) {
            return this;
        }

        @Override
        public RowWriter time(@Nullable Instant time) {
            return this;
        }

        @Override
        public RowWriter whole(long value) {
            return this;
        }

        @Override
        public RowWriter power(double value) {
            return this;
        }

        @Override
        public RowWriter money(double value) {
            return this;
        }

        @Override
        public RowWriter label(Enum<?> constant) {
            return this;
        }

        @Override
        public RowWriter list(List<String> items) {
            return this;
        }

        @Override
        public void endRow() {}
    };
}
