// Solves bench.py's problems with MFEM 4.8. Prints one line of JSON on each rank.
// Usage: mfem MESH.mesh cool|bubble ORDER boomeramg|lor|levels
#include <sys/resource.h>

#include <cstdio>
#include <memory>
#include <mfem.hpp>
#include <string>

namespace {

double megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

void tune(mfem::HypreBoomerAMG& multigrid) {
  multigrid.SetPrintLevel(0);
  multigrid.SetAggressiveCoarsening(0);
  multigrid.SetStrengthThresh(0.5);
}

/// Symmetric Gauss-Seidel round BoomerAMG on the vertices.
class TwoLevels : public mfem::Solver {
 public:
  TwoLevels(mfem::HypreParMatrix& matrix, mfem::ParFiniteElementSpace& space, const mfem::Array<int>& walls)
      : Solver(matrix.Height()),
        matrix_(matrix),
        smoother_(matrix, mfem::HypreSmoother::l1GS),
        left_(matrix.Height()) {
    mfem::H1_FECollection linear(1, 3);
    mfem::ParFiniteElementSpace vertices(space.GetParMesh(), &linear);
    mfem::ParDiscreteLinearOperator embedding(&vertices, &space);
    embedding.AddDomainInterpolator(new mfem::IdentityInterpolator);
    embedding.Assemble();
    embedding.Finalize();
    embedding.SpMat().Threshold(1e-12);
    prolongation_.reset(embedding.ParallelAssemble());
    coarse_.reset(mfem::RAP(&matrix, prolongation_.get()));
    mfem::Array<int> held;
    vertices.GetEssentialTrueDofs(walls, held);
    coarse_->EliminateBC(held, DIAG_ONE);
    delete prolongation_->EliminateCols(held);
    multigrid_.SetOperator(*coarse_);
    tune(multigrid_);
    coarse_left_.SetSize(coarse_->Height());
    coarse_change_.SetSize(coarse_->Height());
    smoother_.iterative_mode = true;
  }

  void SetOperator(const mfem::Operator& /*matrix*/) override {}
  void Mult(const mfem::Vector& b, mfem::Vector& x) const override {
    x = 0.0;
    smoother_.Mult(b, x);
    left_ = b;
    matrix_.Mult(-1, x, 1, left_);
    prolongation_->MultTranspose(left_, coarse_left_);
    multigrid_.Mult(coarse_left_, coarse_change_);
    prolongation_->Mult(1, coarse_change_, 1, x);
    smoother_.Mult(b, x);
  }

 private:
  mfem::HypreParMatrix& matrix_;
  mfem::HypreSmoother smoother_;
  std::unique_ptr<mfem::HypreParMatrix> prolongation_;
  std::unique_ptr<mfem::HypreParMatrix> coarse_;
  mfem::HypreBoomerAMG multigrid_;
  mutable mfem::Vector left_, coarse_left_, coarse_change_;
};

std::unique_ptr<mfem::Solver> precondition(const std::string& method, mfem::HypreParMatrix& matrix,
                                           mfem::ParBilinearForm& form, const mfem::Array<int>& walls,
                                           const mfem::Array<int>& held) {
  if (method == "levels") return std::make_unique<TwoLevels>(matrix, *form.ParFESpace(), walls);
  if (method == "lor") {
    auto refined = std::make_unique<mfem::LORSolver<mfem::HypreBoomerAMG>>(form, held);
    tune(refined->GetSolver());
    return refined;
  }
  auto multigrid = std::make_unique<mfem::HypreBoomerAMG>(matrix);
  tune(*multigrid);
  return multigrid;
}

/// The cells as they are in memory, before MFEM has found their faces.
mfem::Mesh built_anew(const mfem::Mesh& read) {
  mfem::Mesh mesh(3, read.GetNV(), read.GetNE(), read.GetNBE());
  for (int i = 0; i < read.GetNV(); ++i) mesh.AddVertex(read.GetVertex(i));
  for (int i = 0; i < read.GetNE(); ++i) mesh.AddTet(read.GetElement(i)->GetVertices());
  for (int i = 0; i < read.GetNBE(); ++i)
    mesh.AddBdrTriangle(read.GetBdrElement(i)->GetVertices(), read.GetBdrAttribute(i));
  mesh.FinalizeTopology();
  mesh.Finalize(false, true);
  return mesh;
}

}  // namespace

int main(int size, char** words) {
  mfem::Mpi::Init(size, words);
  mfem::Hypre::Init();
  const mfem::Mesh read(words[1], 0, 0);
  const bool is_cooled = std::string(words[2]) == "cool";
  const int order = std::stoi(words[3]);
  const double idle = megabytes();
  const double start = MPI_Wtime();
  mfem::Mesh whole = built_anew(read);
  mfem::Array<int> ordering;
  whole.GetHilbertElementOrdering(ordering);
  whole.ReorderElements(ordering);
  // Along that curve, which is quicker than METIS.
  std::vector<int> owners(whole.GetNE());
  for (int i = 0; i < whole.GetNE(); ++i)
    owners[i] = static_cast<int>(1L * i * mfem::Mpi::WorldSize() / whole.GetNE());
  mfem::ParMesh mesh(MPI_COMM_WORLD, whole, owners.data());
  whole.Clear();
  mfem::H1_FECollection elements(order, 3);
  mfem::ParFiniteElementSpace space(&mesh, &elements);

  const int tags = mesh.bdr_attributes.Max();
  mfem::Array<int> walls(tags), pad(tags), fins(tags), held;
  walls = is_cooled ? 0 : 1;
  pad = 0;
  fins = 0;
  mfem::ConstantCoefficient conductivity(is_cooled ? 200 : 1), film(40), flux(25 / 0.0004), ambient(40 * 25);
  mfem::FunctionCoefficient source([](const mfem::Vector& at) {
    const double x = at[0] * (at[0] - 1), y = at[1] * (at[1] - 1), z = at[2] * (at[2] - 1);
    return -12.8 * (y * z + x * z + x * y);
  });
  mfem::ParBilinearForm form(&space);
  mfem::ParLinearForm load(&space);
  form.AddDomainIntegrator(new mfem::DiffusionIntegrator(conductivity));
  if (is_cooled) {
    pad[0] = fins[1] = 1;
    form.AddBoundaryIntegrator(new mfem::MassIntegrator(film), fins);
    load.AddBoundaryIntegrator(new mfem::BoundaryLFIntegrator(flux), pad);
    load.AddBoundaryIntegrator(new mfem::BoundaryLFIntegrator(ambient), fins);
  } else {
    load.AddDomainIntegrator(new mfem::DomainLFIntegrator(source, 2, 1));
  }
  space.GetEssentialTrueDofs(walls, held);
  form.UsePrecomputedSparsity();
  form.Assemble();
  load.Assemble();
  mfem::ParGridFunction u(&space);
  u = 0.0;
  mfem::HypreParMatrix matrix;
  mfem::Vector x, b;
  form.FormLinearSystem(held, u, load, matrix, x, b);
  const std::unique_ptr<mfem::Solver> preconditioner = precondition(words[4], matrix, form, walls, held);
  mfem::CGSolver solver(MPI_COMM_WORLD);
  solver.SetRelTol(1e-10);
  solver.SetMaxIter(5000);
  solver.SetOperator(matrix);
  solver.SetPreconditioner(*preconditioner);
  solver.Mult(b, x);
  form.RecoverFEMSolution(x, load, u);
  const double seconds = MPI_Wtime() - start;
  std::printf(
      "{\"seconds\": %g, \"iterations\": %d, \"work\": %.12g, \"megabytes\": %g, \"added_megabytes\": %g}\n",
      solver.GetConverged() ? seconds : 1e99, solver.GetNumIterations(),
      mfem::InnerProduct(MPI_COMM_WORLD, b, x), megabytes(), megabytes() - idle);
}
