<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.coopsdr</groupId>
    <artifactId>coopsdr-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>coopsdr-launcher</artifactId>
  <description>Starts the programs of a whole link and sums up its run.</description>

  <dependencies>
    <dependency>
      <groupId>io.coopsdr</groupId>
      <artifactId>coopsdr-tx</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.coopsdr</groupId>
      <artifactId>coopsdr-relay-node</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.coopsdr</groupId>
      <artifactId>coopsdr-rx</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.coopsdr</groupId>
      <artifactId>coopsdr-emulator</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
  </dependencies>
</project>
