#@ Dataset reference
#@ Dataset template
#@ DatasetService datasets
#@output deformed

// Registers two Datasets through the Java API, with their pixel sizes and channels.

import net.imglib2.view.Views
import org.diffeoj.register.Registration
import org.diffeoj.settings.Prealignment
import org.diffeoj.settings.Settings
import org.diffeoj.transform.Geometry
import org.diffeoj.transform.Image

def axesOf(dataset, List labels) {
    (0..<dataset.numDimensions()).findAll { dataset.axis(it).type().label in labels }
}

def imageOf(dataset) {
    def space = axesOf(dataset, ['X', 'Y', 'Z'])
    def channel = axesOf(dataset, ['Channel'])
    if (space.size() + channel.size() < dataset.numDimensions()) {
        throw new IllegalArgumentException('Give images with no axes but X, Y, Z and Channel.')
    }
    def geometry = Geometry.of(space.collect { dataset.dimension(it) } as int[])
        .withSpacing(dataset.axis(0).unit() ?: 'pixel', space.collect { dataset.averageScale(it) } as double[])
    Image.of(geometry, channel.isEmpty() ? [dataset] :
        (0..<dataset.dimension(channel[0])).collect { Views.hyperSlice(dataset, channel[0], it) })
}

def moving = imageOf(template)
def settings = Settings.builder().prealignment(Prealignment.RIGID).build()
def result = Registration.of(imageOf(reference), moving).settings(settings).run()
result.warnings().each { println it }

def channels = result.transform().apply(moving).channels()
def axes = axesOf(reference, ['X', 'Y', 'Z']) + (channels.size() > 1 ? axesOf(reference, ['Channel']) : [])
deformed = datasets.create(channels.size() > 1 ? Views.stack(channels) : channels[0])
axes.eachWithIndex { axis, d -> deformed.setAxis(reference.axis(axis).copy(), d) }
