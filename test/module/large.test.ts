import { testLargeDatabases } from "./large.js";

testLargeDatabases({ formulasOfEachKind: 4, seed: 1 });
