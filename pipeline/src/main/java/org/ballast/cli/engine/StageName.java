package org.ballast.cli.engine;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;

/** The stages that a process can run. */
public enum StageName {
    SEQUENCER,
    STREAMS_BSP,
    STREAMS_TSO,
    CLEARING,
    BM_SOLVER,
    DASHBOARD,
    /** It also runs wherever {@link #STREAMS_TSO} does, so that a list of stages that predates it still settles. */
    SETTLEMENT;

    /** All that a run needs. */
    public static Set<StageName> pipeline() {
        return EnumSet.complementOf(EnumSet.of(DASHBOARD));
    }

    /** Reads the names given to {@code --stages}. */
    public static Set<StageName> parse(List<String> labels) {
        List<String> valid = Arrays.stream(values()).map(StageName::label).toList();
        return labels.stream()
                .map(label -> Labels.find(StageName.class, label.replace('-', '_'))
                        .orElseThrow(() -> new BadInputException("--stages", Labels.unknown("stage", label, valid))))
                .collect(Collectors.toCollection(() -> EnumSet.noneOf(StageName.class)));
    }

    public String label() {
        return Labels.of(this).replace('_', '-');
    }
}
