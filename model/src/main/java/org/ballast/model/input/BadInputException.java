package org.ballast.model.input;

import java.util.List;
import java.util.stream.Collectors;

/** Input that is refused. The message lists the faults, one a line; commands exit with code 2. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int SHOWN = 200;

    private final transient List<Fault> faults;

    public BadInputException(List<Fault> faults) {
        super(faults.stream().limit(SHOWN).map(Fault::toString).collect(Collectors.joining("\n"))
                + (faults.size() > SHOWN ? "\n... and " + (faults.size() - SHOWN) + " more faults" : ""));
        this.faults = List.copyOf(faults);
    }

    public BadInputException(String place, String cause) {
        this(List.of(new Fault(place, cause)));
    }

    public List<Fault> faults() {
        return faults;
    }
}
