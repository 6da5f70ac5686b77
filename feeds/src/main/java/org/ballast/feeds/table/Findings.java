package org.ballast.feeds.table;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;

/** The faults and warnings of some input, so that all of them can be shown at once. */
public final class Findings {
    private static final int MOST = 10_000;
    private static final Pattern CONTROLS = Pattern.compile("\\p{Cc}");

    private final List<Fault> faults = new ArrayList<>();
    private final List<Fault> warnings = new ArrayList<>();

    /** @throws BadInputException once there are so many faults that reading on is of no use */
    public void fault(String place, String cause) {
        faults.add(onOneLine(place, cause));
        if (faults.size() == MOST) {
            faults.add(new Fault(place, "reading stopped here, after " + MOST + " faults"));
            refuseIfFaulty();
        }
    }

    public void warn(String place, String cause) {
        if (warnings.size() < MOST) {
            warnings.add(onOneLine(place, cause));
        }
    }

    /** Messages quote the input, which must not break their lines or steer a terminal. */
    private static Fault onOneLine(String place, String cause) {
        return new Fault(
                CONTROLS.matcher(place).replaceAll(" "), CONTROLS.matcher(cause).replaceAll(" "));
    }

    public List<Fault> faults() {
        return List.copyOf(faults);
    }

    public List<Fault> warnings() {
        return List.copyOf(warnings);
    }

    /** @throws BadInputException with every fault, if there is any */
    public void refuseIfFaulty() {
        if (!faults.isEmpty()) {
            throw new BadInputException(faults);
        }
    }
}
