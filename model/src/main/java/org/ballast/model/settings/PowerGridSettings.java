package org.ballast.model.settings;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The settings under {@code grid}.
 *
 * @param file the grid's file, from the folder of the settings; empty if there is none
 * @param contingencies D8: the lines whose loss is to be withstood, or {@code all}
 * @param overloadCost G3: per MWh of overload; null if D8 is to give way only to serve the need
 */
public record PowerGridSettings(
        String file,
        Mode mode,
        List<String> contingencies,
        @Nullable Double overloadCost) {
    static final PowerGridSettings DEFAULT = new PowerGridSettings("", Mode.ENFORCE, List.of(), null);

    /** What a grid is used for, once there is one. */
    public enum Mode {
        ENFORCE,
        /** Flows are published, and decisions take no notice of them. */
        REPORT,
        IGNORE
    }

    static PowerGridSettings read(SettingsReader in) {
        double cost = in.number("grid.overload_cost", Double.NaN, 0, 1e7);
        return new PowerGridSettings(
                in.text("grid.file", DEFAULT.file),
                in.choice("grid.mode", DEFAULT.mode),
                in.list("grid.contingencies", DEFAULT.contingencies),
                Double.isNaN(cost) ? null : cost);
    }

    public boolean losesAnyLine() {
        return contingencies.equals(List.of("all"));
    }
}
