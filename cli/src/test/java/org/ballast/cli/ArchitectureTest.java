package org.ballast.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.PrintWriter;
import java.text.DecimalFormat;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.ballast");
    private static final String[] RULES = {
        "org.ballast.model..",
        "..grid.flow..",
        "..bsp.order..",
        "..bsp.fleet..",
        "..bsp.recheck..",
        "..settlement.book..",
        "..tso.order..",
        "..tso.need..",
        "..clearing.auction..",
        "..bm.mechanism..",
        "..sequencer.admission..",
        "..sequencer.gate..",
        "..tso.gate..",
        "..clearing.gate..",
        "..settlement.price..",
        "org.ballast.engine.."
    };

    @ParameterizedTest
    @CsvSource({
        "model,",
        "optimizer,",
        "grid,model",
        "schemas,model avro",
        "feeds,grid model",
        "sequencer,model schemas avro",
        "bsp,model schemas avro",
        "tso,model schemas avro",
        "clearing,grid model schemas avro optimizer",
        "bm,grid model schemas avro optimizer",
        "settlement,grid model schemas avro",
        "dashboard,model schemas avro",
        "engine,grid model feeds sequencer bsp tso clearing bm settlement"
    })
    void modulesDependOneWayAndStagesNeverOnEachOther(String module, String uses) {
        String[] allowed = (module + " " + Objects.toString(uses, ""))
                .strip()
                .replaceAll("\\w+", "org.ballast.$0..")
                .split(" ");
        classes()
                .that()
                .resideInAPackage(allowed[0])
                .should()
                .onlyDependOnClassesThat(resideInAnyPackage(allowed)
                        .or(resideInAnyPackage("org.ballast..").negate()))
                .check(CODE);
    }

    @Test
    void rulesKnowNoKafkaAndReadNoClockOrUnseededChance() {
        noClasses()
                .that()
                .resideInAnyPackage(RULES)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache..", "org.ballast.avro..", "org.ballast.schemas..")
                .orShould()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Math.class, "random")
                .orShould()
                .callConstructor(Random.class)
                .check(CODE);
    }

    @Test
    void nothingFormatsOrChangesCaseInTheUsersLocale() {
        noClasses()
                .should()
                .callMethod(String.class, "toLowerCase")
                .orShould()
                .callMethod(String.class, "toUpperCase")
                .orShould()
                .callMethod(String.class, "format", String.class, Object[].class)
                .orShould()
                .callMethod(PrintWriter.class, "printf", String.class, Object[].class)
                .orShould()
                .callMethod(DateTimeFormatter.class, "ofPattern", String.class)
                .orShould()
                .callMethod(DateTimeFormatterBuilder.class, "toFormatter")
                .orShould()
                .callConstructor(DecimalFormat.class, String.class)
                .check(CODE);
    }

    @Test
    void theFormulationSharesNothingWithTheDeliverabilityChecker() {
        noClasses()
                .that()
                .resideInAPackage("org.ballast.bsp..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..model.delivery..")
                .check(CODE);
    }
}
