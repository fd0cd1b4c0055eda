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
  <artifactId>skymesh-runtime</artifactId>
  <description>Wires the roles together in sim, local, netns, docker and helm, and runs sweeps</description>

  <dependencies>
    <dependency>
      <groupId>io.skymesh</groupId>
      <artifactId>skymesh-node</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.skymesh</groupId>
      <artifactId>skymesh-channel</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.skymesh</groupId>
      <artifactId>skymesh-controller</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.pcap4j</groupId>
      <artifactId>pcap4j-core</artifactId>
      <version>1.8.2</version>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <version>5.19.1</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <version>2.0.20</version>
    </dependency>
  </dependencies>
</project>
