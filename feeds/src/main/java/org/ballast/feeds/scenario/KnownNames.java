package org.ballast.feeds.scenario;

import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import org.ballast.feeds.table.Row;
import org.ballast.model.name.Labels;

/** The names that other files may refer to. Until the list is known to be whole, any name passes. */
final class KnownNames {
    private final String what;
    private final Set<String> names = new HashSet<>();
    private final Set<String> reported = new HashSet<>();
    private boolean whole;

    KnownNames(String what) {
        this.what = what;
    }

    /** Returns how many there are. */
    int add(String name) {
        names.add(name);
        return names.size();
    }

    void setWhole(boolean value) {
        whole = value;
    }

    Set<String> all() {
        return Collections.unmodifiableSet(names);
    }

    boolean lacks(String name) {
        return whole && !names.contains(name);
    }

    /** An unknown name is a fault on the first row that has it. */
    void check(Row row, String column, String name) {
        if (lacks(name) && reported.add(name)) {
            row.fault(column, Labels.unknown(what, name, names));
        }
    }
}
