package org.ballast.model.unit;

import java.util.AbstractMap;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.jspecify.annotations.Nullable;

/** The few series that a unit has declared, in their order. It never changes, and says from one word which it lacks. */
final class DeclaredSeries extends AbstractMap<Series, Profile> {
    private static final Series[] ALL = Series.values();
    private static final DeclaredSeries EMPTY = new DeclaredSeries(0, new Profile[0]);

    /** A bit for each series that it has. */
    private final long present;

    private final Profile[] profiles;

    private DeclaredSeries(long present, Profile[] profiles) {
        this.present = present;
        this.profiles = profiles;
    }

    static DeclaredSeries of(Map<Series, Profile> series) {
        if (series instanceof DeclaredSeries same) {
            return same;
        }
        DeclaredSeries all = EMPTY;
        for (Map.Entry<Series, Profile> entry : series.entrySet()) {
            all = all.with(entry.getKey(), entry.getValue());
        }
        return all;
    }

    @SuppressWarnings("EnumOrdinal") // The bits are never stored.
    private static long bit(Series name) {
        return 1L << name.ordinal();
    }

    private int place(long bit) {
        return Long.bitCount(present & (bit - 1));
    }

    @Override
    public @Nullable Profile get(Object name) {
        return containsKey(name) ? profiles[place(bit((Series) name))] : null;
    }

    @Override
    public boolean containsKey(Object name) {
        return name instanceof Series series && (present & bit(series)) != 0;
    }

    DeclaredSeries with(Series name, Profile profile) {
        int place = place(bit(name));
        Profile[] more = Arrays.copyOf(profiles, Long.bitCount(present | bit(name)));
        if (more.length > profiles.length) {
            System.arraycopy(profiles, place, more, place + 1, profiles.length - place);
        }
        more[place] = profile;
        return new DeclaredSeries(present | bit(name), more);
    }

    DeclaredSeries slice(int from, int to) {
        if (present == 0) {
            return this;
        }
        var slices = new Profile[profiles.length];
        for (int i = 0; i < slices.length; i++) {
            slices[i] = profiles[i].slice(from, to);
        }
        return new DeclaredSeries(present, slices);
    }

    @Override
    public void forEach(BiConsumer<? super Series, ? super Profile> action) {
        int place = 0;
        for (long left = present; left != 0; left &= left - 1) {
            action.accept(ALL[Long.numberOfTrailingZeros(left)], profiles[place++]);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DeclaredSeries that
                ? present == that.present && Arrays.equals(profiles, that.profiles)
                : super.equals(other);
    }

    @Override
    public int hashCode() {
        return entrySet().hashCode();
    }

    @Override
    public Set<Map.Entry<Series, Profile>> entrySet() {
        var copy = new TreeMap<Series, Profile>();
        forEach(copy::put);
        return Collections.unmodifiableMap(copy).entrySet();
    }
}
