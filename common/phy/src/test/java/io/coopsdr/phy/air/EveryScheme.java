package io.coopsdr.phy.air;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs a test once for each registered scheme's name. */
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@MethodSource("io.coopsdr.phy.air.Air#schemes")
@interface EveryScheme {}
