package org.ballast.feeds.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.regex.Pattern;
import org.ballast.feeds.elexon.ElexonTables;
import org.ballast.feeds.entsoe.WebExport;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;

/** The kinds of file that can be read, which are told apart by their content. */
enum Format {
    SCENARIO_CSV("a scenario's CSV file"),
    CIM_XML("XML"),
    ELEXON_JSON("JSON"),
    ELEXON_CSV("Elexon CSV"),
    ENTSOE_CSV("an export of ENTSO-E's"),

    UNKNOWN(
            "not CIM XML, an export of ENTSO-E's, Elexon JSON or CSV, one of a scenario's CSV files, or a table with a time and a column for each known unit");

    private static final int HEAD_BYTES = 4096;
    private static final Pattern MARKS = Pattern.compile("^(\u00ef\u00bb\u00bf|\u00ff\u00fe|\u00fe\u00ff|\\s)+");

    final String description;

    Format(String description) {
        this.description = description;
    }

    /** A table of the roster's own units is {@link #UNKNOWN} here, as only their names tell it. */
    static Format of(FeedFile file) {
        String head;
        try (InputStream bytes = Files.newInputStream(file.path())) {
            head = new String(bytes.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1);
        } catch (IOException unreadable) {
            throw new BadInputException(file.name(), "cannot be read: " + Failures.describe(unreadable));
        }
        // Without its zeros and its byte-order mark, the start of a text reads the same in any encoding.
        String start = MARKS.matcher(head.replace("\0", "").stripLeading()).replaceFirst("");
        if (start.startsWith("<")) {
            return CIM_XML;
        } else if (start.matches("(?s)(\\{|\\[\\s*+([{\\]]|$)).*")) {
            return ELEXON_JSON;
        } else if (ScenarioReader.isScenarioFile(file.text())) {
            return SCENARIO_CSV;
        }
        return WebExport.fits(file) ? ENTSOE_CSV : ElexonTables.fits(file) ? ELEXON_CSV : UNKNOWN;
    }
}
