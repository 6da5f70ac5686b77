package org.ballast.cli.price;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.ballast.feeds.scenario.SettingsFile;
import org.ballast.feeds.table.Spelling;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.PriceMethod;
import org.ballast.settlement.price.BritishPrice;
import org.ballast.settlement.price.ImbalancePrice;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "price", description = "Work out imbalance prices from a table of balancing actions.")
final class PriceCommand implements Runnable {
    private static final List<String> SETTINGS = List.of("timezone", "date_order", "decimal_mark", "repeated_hour");

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "DIR", description = "The folder that holds actions.csv, and any periods.csv.")
    private Path folder;

    @Option(
            names = "--method",
            paramLabel = "METHOD",
            defaultValue = "marginal",
            description =
                    "Use this method: marginal, average, dk for Denmark's or gb for Great Britain's (default: ${DEFAULT-VALUE}).")
    private String methodLabel;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "Write imbalance_prices.csv to this folder.")
    private Path out;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Say how the tables are spelt, with timezone, date_order, decimal_mark or repeated_hour.")
    private List<String> settings = new ArrayList<>();

    @Override
    public void run() {
        PriceMethod method = method();
        PriceInput input = PriceInput.read(folder, method, spelling());
        input.warnings().forEach(warning -> spec.commandLine().getErr().println("Warning: " + warning));
        int priced = 0;
        try (var files = new PriceFiles(out, method == PriceMethod.GB)) {
            for (PriceInput.Period period : input.periods()) {
                ImbalancePrice price;
                if (method == PriceMethod.GB) {
                    BritishPrice british = BritishPrice.of(period.actions(), period.facts());
                    british.actions().forEach(action -> files.write(period.start(), action));
                    price = british.price();
                } else {
                    price = ImbalancePrice.of(method, period.actions(), period.facts());
                }
                files.write(period.start(), price);
                priced += Double.isNaN(price.price()) ? 0 : 1;
            }
        }
        PrintWriter text = spec.commandLine().getOut();
        int periods = input.periods().size();
        text.printf(Locale.ROOT, "Priced %,d of %,d periods by %s.", priced, periods, Labels.of(method));
        text.println(priced < periods ? " The column basis says why the others have no price." : "");
        text.println("Results are in " + out);
    }

    private PriceMethod method() {
        return Labels.find(PriceMethod.class, methodLabel)
                .orElseThrow(() -> new BadInputException(
                        "--method", "must be one of " + String.join(", ", Labels.all(PriceMethod.class))));
    }

    /** The settings are checked as a scenario's are, and those cannot do without an area. */
    private Spelling spelling() {
        for (String setting : settings) {
            if (!SETTINGS.contains(setting.split("=", 2)[0].strip())) {
                throw new BadInputException("--set " + setting, "price takes only " + String.join(", ", SETTINGS));
            }
        }
        var assignments = new ArrayList<>(settings);
        assignments.add("areas.any.zones=[any]");
        return Spelling.of(SettingsFile.read(null, assignments));
    }
}
