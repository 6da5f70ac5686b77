package org.ballast.cli.scenario;

import java.util.Locale;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.answer.Answer;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;

/** Says in one line what a scenario holds. */
final class Contents {
    private Contents() {}

    static String of(Scenario scenario) {
        Settings settings = scenario.settings();
        long orders = scenario.all(OutsideOrders.class).stream()
                .mapToLong(batch -> batch.orders().size())
                .sum();
        int answers = scenario.all(Answer.class).size();
        return String.join(
                        ", ",
                        count(settings.areas().size(), "area"),
                        count(settings.borders().size(), "border"),
                        count(
                                scenario.all(Unit.class).stream()
                                        .map(Unit::name)
                                        .distinct()
                                        .count(),
                                "unit"),
                        count(scenario.all(Update.class).size(), "update"),
                        count(orders, "outside order"))
                + (answers == 0 ? "" : ", " + count(answers, "answer")) + ", from " + settings.from() + " to "
                + settings.to() + ".";
    }

    static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }
}
