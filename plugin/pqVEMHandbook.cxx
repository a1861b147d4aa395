#include "pqVEMHandbook.h"

namespace {

constexpr const char* incropera =
    "After Incropera et al., Fundamentals of Heat and Mass Transfer, appendix A";
constexpr const char* en_12524 = "After EN 12524, design values of building materials";
constexpr const char* data_sheets = "Producers' data sheets";

pqVEMHandbookEntry material(const char* name, double conductivity, double density, double specific_heat,
                            const char* source) {
  return {
      name,
      {QString::number(conductivity), QString::number(density * specific_heat, 'g', 4).replace("e+0", "e")},
      QString("%1 kg/m³ and %2 J/(kg·K). %3").arg(density).arg(specific_heat).arg(source)};
}

pqVEMHandbookEntry finish(const char* name, double emissivity) {
  return {name, {QString::number(emissivity)}, incropera};
}

}  // namespace

QList<pqVEMHandbookEntry> pqVEMHandbook(const QString& chapter) {
  if (chapter == "Finish") {
    return {finish("Aluminium, anodised", 0.82),       finish("Aluminium, polished", 0.04),
            finish("Copper, polished", 0.03),          finish("Paint, black", 0.98),
            finish("Paint, white acrylic", 0.9),       finish("PTFE", 0.85),
            finish("Stainless steel, polished", 0.17), finish("Water", 0.96)};
  }
  return {material("Alumina", 36, 3970, 765, incropera),
          material("Aluminium, pure", 237, 2702, 903, incropera),
          material("Aluminium 2024-T6", 177, 2770, 875, incropera),
          material("Aluminium 6061-T6", 167, 2700, 896, data_sheets),
          material("Brass, 30% zinc", 110, 8530, 380, incropera),
          material("Brick", 0.72, 1920, 835, incropera),
          material("Bronze, 10% aluminium", 52, 8800, 420, incropera),
          material("Cast iron", 50, 7500, 450, en_12524),
          material("Concrete", 1.4, 2300, 880, incropera),
          material("Copper", 401, 8933, 385, incropera),
          material("Epoxy resin", 0.2, 1200, 1400, en_12524),
          material("Glass, borosilicate", 1.4, 2225, 835, incropera),
          material("Gold", 317, 19300, 129, incropera),
          material("Inconel X-750", 11.7, 8510, 439, incropera),
          material("Magnesium", 156, 1740, 1024, incropera),
          material("Nickel", 90.7, 8900, 444, incropera),
          material("Nylon", 0.25, 1150, 1600, en_12524),
          material("Polycarbonate", 0.2, 1200, 1200, en_12524),
          material("PTFE", 0.25, 2200, 1000, en_12524),
          material("Rubber, soft", 0.13, 1100, 2010, incropera),
          material("Silicon", 148, 2330, 712, incropera),
          material("Silver", 429, 10500, 235, incropera),
          material("Softwood", 0.12, 510, 1380, incropera),
          material("Stainless steel 304", 14.9, 7900, 477, incropera),
          material("Stainless steel 316", 13.4, 8238, 468, incropera),
          material("Steel, plain carbon", 60.5, 7854, 434, incropera),
          material("Tin", 66.6, 7310, 227, incropera),
          material("Titanium", 21.9, 4500, 522, incropera),
          material("Tungsten", 174, 19300, 132, incropera),
          material("Zinc", 116, 7140, 389, incropera)};
}
