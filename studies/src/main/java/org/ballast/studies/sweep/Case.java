package org.ballast.studies.sweep;

import java.util.List;

/**
 * One point of a study's grid.
 *
 * @param levels its level on each axis
 * @param assignments all that it sets on top of the scenario
 * @param refusal why its settings cannot run; empty if they can
 */
record Case(List<String> levels, List<String> assignments, String refusal) {
    String name() {
        return levels.isEmpty() ? "the scenario" : String.join(" / ", levels);
    }
}
