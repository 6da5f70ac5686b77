package org.ballast.feeds.scenario;

import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.ballast.model.grid.GridPart;
import org.ballast.model.input.Input;
import org.ballast.model.series.Update;
import org.ballast.model.unit.Unit;
import org.jspecify.annotations.Nullable;

/** The inputs of a long scenario in order of arrival. Its updates stay on disk, and each pass reads them again. */
final class SpooledInputs extends AbstractList<Input> {
    private final UpdateSpool updates;
    private final List<Input> others;

    /** Counted when it is first asked for, which takes a pass. */
    private int size = -1;

    /** Serves {@link #get}, which is quick going forwards. */
    private Iterator<Input> cursor = Collections.emptyIterator();

    private int cursorAt = Integer.MAX_VALUE;

    /** @param others at one issue time, grids and units arrive before the updates, and the rest after them */
    SpooledInputs(UpdateSpool updates, List<Input> others) {
        this.updates = updates;
        this.others =
                others.stream().sorted(Comparator.comparing(Input::issuedAt)).toList();
    }

    @Override
    public synchronized int size() {
        if (size < 0) {
            int count = others.size();
            for (Update unused : updates) {
                count++;
            }
            size = count;
        }
        return size;
    }

    @Override
    public synchronized Input get(int index) {
        Objects.checkIndex(index, size());
        if (index < cursorAt) {
            cursor = iterator();
            cursorAt = 0;
        }
        while (cursorAt++ < index) {
            cursor.next();
        }
        return cursor.next();
    }

    @Override
    public Iterator<Input> iterator() {
        return new Iterator<>() {
            private final Deque<Input> rest = new ArrayDeque<>(others);
            private final Iterator<Update> spooled = updates.iterator();
            private @Nullable Update waiting;

            @Override
            public boolean hasNext() {
                return waiting != null || spooled.hasNext() || !rest.isEmpty();
            }

            @Override
            public Input next() {
                Update update = waiting == null && spooled.hasNext() ? spooled.next() : waiting;
                if (update == null || (!rest.isEmpty() && precedes(rest.element(), update))) {
                    waiting = update;
                    return rest.remove();
                }
                waiting = null;
                return update;
            }
        };
    }

    private static boolean precedes(Input other, Update update) {
        int order = other.issuedAt().compareTo(update.issuedAt());
        return order < 0 || (order == 0 && (other instanceof GridPart || other instanceof Unit));
    }
}
