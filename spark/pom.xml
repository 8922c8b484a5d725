<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.coopsdr</groupId>
    <artifactId>coopsdr-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../pom.xml</relativePath>
  </parent>

  <artifactId>coopsdr-spark</artifactId>
  <description>The sim and figures commands as an Apache Spark application.</description>

  <dependencies>
    <!-- Spark comes first, so that its versions of shared libraries win. -->
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_2.13</artifactId>
      <version>4.3.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.coopsdr</groupId>
      <artifactId>coopsdr-experiments</artifactId>
      <version>${project.version}</version>
      <exclusions>
        <!-- Spark has a logging back end of its own. -->
        <exclusion>
          <groupId>org.slf4j</groupId>
          <artifactId>slf4j-simple</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>../cli/src/dist/bin</directory>
        <includes>
          <include>jvm.options</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <outputFile>${project.build.directory}/coopsdr-spark.jar</outputFile>
              <!-- What the two commands need and Spark does not supply. -->
              <artifactSet>
                <includes>
                  <include>io.coopsdr:*</include>
                  <include>info.picocli:picocli</include>
                  <include>org.hipparchus:*</include>
                  <include>org.apache.commons:commons-csv</include>
                  <include>org.apache.pdfbox:*</include>
                  <include>org.owasp.encoder:encoder</include>
                  <include>us.hebi.matlab.mat:mfl-core</include>
                  <include>me.tongfei:progressbar</include>
                  <include>org.jline:*</include>
                </includes>
              </artifactSet>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>**/module-info.class</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>io.coopsdr.spark.SparkMain</mainClass>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.11.0</version>
        <executions>
          <!-- The Spark installation that check-cluster runs: Spark's libraries, none of ours. -->
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>test</includeScope>
              <excludeGroupIds>io.coopsdr,info.picocli,org.hipparchus,org.owasp.encoder,org.apache.pdfbox,us.hebi.matlab.mat,me.tongfei,org.jline,org.junit,net.jqwik,org.assertj</excludeGroupIds>
              <excludeArtifactIds>commons-csv</excludeArtifactIds>
              <outputDirectory>${project.build.directory}/spark-home/jars</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
