import java.nio.file.Path;
import org.ballast.engine.Ballast;
import org.ballast.engine.RunResults;

/** Runs a scenario with and without the RR auction, and prints what each way costs. */
public class WhatIf {
    public static void main(String[] arguments) {
        Ballast day = Ballast.load(Path.of(arguments[0]));
        Ballast evening = day.set("from=2030-04-15T17:00:00Z", "to=2030-04-15T20:00:00Z");
        RunResults usual = evening.run();
        RunResults withoutRr = evening.set("processes=[mfrr,bm]").run();
        System.out.println("With RR: " + usual.summary().cost());
        System.out.println("Without: " + withoutRr.summary().cost());
    }
}
