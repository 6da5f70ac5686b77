package org.ballast.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.ballast.optimizer.Options;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In both solvers, the model says what is true and the search how it is found. */
class SolverLayoutTest {
    private static final String MECHANISM = "org.ballast.bm.mechanism";
    private static final String AUCTION = "org.ballast.clearing.auction";
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.ballast");

    @ParameterizedTest
    @ValueSource(strings = {MECHANISM, AUCTION})
    void theModelNeverDependsOnTheSearch(String solver) {
        noClasses()
                .that()
                .resideInAPackage(solver + ".internal.model..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(solver + ".internal.search..")
                .check(CODE);
    }

    /** Every solve takes options. */
    @ParameterizedTest
    @ValueSource(strings = {MECHANISM, AUCTION})
    void theModelSolvesNothingAndReadsNoClock(String solver) {
        noClasses()
                .that()
                .resideInAPackage(solver + ".internal.model..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Options.class)
                .orShould()
                .callMethod(System.class, "nanoTime")
                .check(CODE);
    }

    @ParameterizedTest
    @ValueSource(strings = {MECHANISM, AUCTION})
    void neitherDependsOnThePackageThatCallsThem(String solver) {
        noClasses()
                .that()
                .resideInAPackage(solver + ".internal..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(solver)
                .check(CODE);
    }

    @ParameterizedTest
    @ValueSource(strings = {MECHANISM, AUCTION})
    void onlyItsOwnSolverUsesAnInternalPackage(String solver) {
        noClasses()
                .that()
                .resideOutsideOfPackage(solver + "..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(solver + ".internal..")
                .check(CODE);
    }
}
