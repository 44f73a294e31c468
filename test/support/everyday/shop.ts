/** Orders with line items, and sellers' offers, all with keys. */
import { Draws, rows } from "./draws.js";
import type { World } from "./world.js";

const bought = "def Bought(c, p) := exists o. Orders(o, c) & Line(o, _, p)";
const boughtSql = "select distinct customer, product from Orders join Line using (ord)";

export const shop: World = {
  name: "shop",
  schema: `sort Customer: number
sort Seller: number
sort City: number
sort Region: string
sort Product: number
sort Category: string
sort Brand: number
sort Order: number
sort Position: number
sort Offer: number
sort Cents: number
sort Days: number
relation Customer(key customer: Customer, city: City)
relation Seller(key seller: Seller, city: City)
relation City(key city: City, region: Region)
relation Product(key product: Product, category: Category, brand: Brand)
relation Orders(key ord: Order, customer: Customer)
relation Line(key ord: Order, key pos: Position, product: Product)
relation Offer(key offer: Offer, product: Product, seller: Seller, price: Cents, days: Days)`,

  generate(scale) {
    const draws = new Draws(2, scale);
    const [customers, products] = [draws.many(100_000), draws.many(100_000)];
    const [orders, sellers, cities] = [draws.many(150_000), draws.few(1000), draws.few(2000)];
    const [city, region] = [draws.zipf(cities, 2), draws.zipf(draws.few(50), 5)];
    const [category, brand] = [draws.zipf(draws.few(100), 3), draws.zipf(draws.many(20_000), 50)];
    const [customer, product] = [draws.zipf(customers, 500), draws.zipf(products, 50)];
    const seller = draws.zipf(sellers, 2);
    const offers = rows(products, (id) => {
      const usual = 500 + draws.below(20_000);
      return draws
        .some(9, seller)
        .map((by) => [id, by, usual + draws.below(400), 1 + draws.below(7)]);
    });
    return {
      Customer: rows(customers, (id) => [id, city()]),
      Seller: rows(sellers, (id) => [id, city()]),
      City: rows(cities, (id) => [id, `region-${region()}`]),
      Product: rows(products, (id) => [id, `category-${category()}`, brand()]),
      Orders: rows(orders, (id) => [id, customer()]),
      Line: rows(orders, (id) =>
        draws.some(6, product).map((each, at) => [id, at + 1, each]),
      ).flat(),
      Offer: offers.flat().map((offer, id) => [id, ...offer]),
    };
  },

  queries: [
    {
      name: "purchases",
      rules: `${bought} query q(c, p) := Bought(c, p) order by c`,
      sql: boughtSql,
      answers: 522_324,
    },
    {
      name: "bought-together",
      rules: "query q(a, b) := a < b & exists>=3 o. Line(o, _, a) & Line(o, _, b)",
      sql: `select a.product, b.product from Line a join Line b using (ord)
        where a.product < b.product group by a.product, b.product having count(*) >= 3`,
      answers: 9_267,
    },
    {
      name: "substitutes",
      rules: "query q(a, b) := a != b & exists c, m. Product(a, c, m) & Product(b, c, m)",
      sql: `select a.product, b.product from Product a join Product b using (category, brand)
        where a.product <> b.product`,
      answers: 133_282,
    },
    {
      name: "no-better-offer",
      rules: `query q(o) := exists p, price, days. Offer(o, p, _, price, days)
        & !exists less, sooner. Offer(_, p, _, less, sooner) & less < price & sooner <= days`,
      sql: `select offer from Offer o where not exists (select 1 from Offer b
        where b.product = o.product and b.price < o.price and b.days <= o.days)`,
      answers: 187_412,
    },
    {
      name: "untried-categories",
      rules: `${bought}
        query q(c, k) := Customer(c, _) & !exists p. Bought(c, p) & Product(p, k, _) order by c`,
      sql: `with B as (select customer, category from Orders join Line using (ord) join Product using (product))
        select customer, category from Customer c, (select distinct category from Product) k
        where not exists (select 1 from B where B.customer = c.customer and B.category = k.category)`,
      answers: 9_598_564,
    },
    {
      name: "more-of-the-brand",
      rules: `${bought}
        query q(c, p) := !Bought(c, p) & exists x, m. Bought(c, x) & Product(x, _, m) & Product(p, _, m)
        order by c`,
      sql: `with B as materialized (${boughtSql}),
          L as (select distinct customer, brand from B join Product using (product))
        select customer, product from L join Product p using (brand)
        where not exists (select 1 from B where B.customer = L.customer and B.product = p.product)`,
      answers: 26_544_265,
    },
    {
      name: "single-seller",
      rules: "query q(o, s) := Line(o, _, _) & forall p. Line(o, _, p) -> Offer(_, p, s, _, _)",
      sql: `with N as (select ord, count(*) as n from Line group by ord)
        select ord, seller from Line join Offer using (product) join N using (ord)
        group by ord, seller, n having count(*) = n`,
      answers: 126_313,
    },
    {
      name: "regional-sellers",
      rules: `query q(c, s) := exists a, b, r. Customer(c, a) & City(a, r) & Seller(s, b) & City(b, r)
        order by c`,
      sql: `select customer, seller from (select customer, region from Customer join City using (city))
        join (select seller, region from Seller join City using (city)) using (region)`,
      answers: 4_667_678,
    },
    {
      name: "out-of-town",
      rules: "query q(c, s) := exists a, b. Customer(c, a) & Seller(s, b) & a != b",
      sql: "select customer, seller from Customer c, Seller s where c.city <> s.city",
      answers: 99_142_543,
    },
  ],
};
