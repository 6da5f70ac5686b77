package org.ballast.feeds.scenario;

import java.util.Comparator;
import java.util.List;
import org.ballast.model.input.Fault;
import org.ballast.model.input.Input;
import org.ballast.model.settings.Settings;

/**
 * Everything that a run needs.
 *
 * @param inputs in order of arrival; the constructor sorts them by issue time, and keeps the given order in a tie.
 *     Those of a long scenario that was read from files stay on disk, so go through them in order.
 * @param warnings what is allowed but probably not meant
 */
public record Scenario(Settings settings, List<Input> inputs, List<Fault> warnings) {
    public Scenario {
        inputs = inputs instanceof SpooledInputs
                ? inputs
                : inputs.stream().sorted(Comparator.comparing(Input::issuedAt)).toList();
        warnings = List.copyOf(warnings);
    }

    /** The inputs of one kind, in order of arrival. */
    public <T extends Input> List<T> all(Class<T> kind) {
        return inputs.stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
