package org.ballast.cli.pipeline;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.ballast.cli.cluster.ClusterOptions;
import org.ballast.cli.cluster.Connection;
import org.ballast.cli.cluster.Publisher;
import org.ballast.model.admission.InputRules;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.unit.Unit;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "reset",
        description =
                "Let the next update of a series overrule what it holds now, whatever their revisions and issue times.")
final class ResetCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Parameters(
            index = "0",
            paramLabel = "SUBJECT",
            description = "The unit, zone, border or line that has the series.")
    private String subject;

    @Parameters(
            index = "1",
            paramLabel = "SERIES",
            description =
                    "The series, such as plan, forecast or balance. Its values stay until an update replaces them.")
    private String label;

    @Mixin
    private ClusterOptions clusterOptions;

    @Override
    public Integer call() throws IOException {
        Series series = Labels.find(Series.class, label)
                .orElseThrow(() ->
                        new BadInputException("SERIES", Labels.unknown("series", label, Labels.all(Series.class))));
        var reset = new Update(subject, series, Input.OUTSET, 0, List.of(), true);
        try (Connection connection = clusterOptions.connect();
                var publisher = new Publisher(connection.cluster(), "reset")) {
            List<Fault> faults = InputRules.check(reset, Input.OUTSET, publisher.settings());
            if (!faults.isEmpty()) {
                throw new BadInputException(faults);
            } else if (series.subject() == Series.Subject.UNIT) {
                List<String> units = publisher.units().stream().map(Unit::name).toList();
                if (!units.contains(subject)) {
                    throw new BadInputException("SUBJECT", Labels.unknown("unit", subject, units));
                }
            }
            publisher.publish(List.of(reset));
        }
        spec.commandLine()
                .getOut()
                .println("The next update of " + subject + "'s " + label + " overrules what it holds.");
        return 0;
    }
}
