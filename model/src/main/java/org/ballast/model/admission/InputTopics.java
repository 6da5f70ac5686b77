package org.ballast.model.admission;

import org.ballast.model.answer.Answer;
import org.ballast.model.grid.GridPart;
import org.ballast.model.input.Input;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.unit.Unit;

/** The names of the topics that input is sent on. They also say, on either engine, what kind of input was refused. */
public final class InputTopics {
    public static final String UNITS = "units";
    public static final String UNIT_PLANS = "unit-plans";
    public static final String ZONE_UPDATES = "zone-updates";
    public static final String EXTERNAL_ORDERS = "external-orders";

    public static final String GRIDS = "grids";
    public static final String ANSWERS = "answers";

    private InputTopics() {}

    public static String of(Input input) {
        if (input instanceof Update update) {
            return update.series().subject() == Series.Subject.UNIT ? UNIT_PLANS : ZONE_UPDATES;
        } else if (input instanceof Answer) {
            return ANSWERS;
        }
        return input instanceof Unit ? UNITS : input instanceof GridPart ? GRIDS : EXTERNAL_ORDERS;
    }
}
