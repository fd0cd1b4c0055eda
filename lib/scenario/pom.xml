<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.skymesh</groupId>
    <artifactId>skymesh</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>skymesh-scenario</artifactId>
  <description>Loads and checks scenarios</description>

  <dependencies>
    <dependency>
      <groupId>io.skymesh</groupId>
      <artifactId>skymesh-protocols</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.skymesh</groupId>
      <artifactId>skymesh-radio</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.skymesh</groupId>
      <artifactId>skymesh-traffic</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.skymesh</groupId>
      <artifactId>skymesh-tracks</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.yaml</groupId>
      <artifactId>snakeyaml</artifactId>
    </dependency>
    <dependency>
      <groupId>com.networknt</groupId>
      <artifactId>json-schema-validator</artifactId>
      <version>2.0.8</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
