import { testLargeDatabases } from "./large.js";

testLargeDatabases({ formulasOfEachKind: 25, seed: 100 });
